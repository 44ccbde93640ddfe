// Decides on Vampire's own clause what condensation can do, where that is cheaper than translating the clause.
//
// Every new clause is asked about, and most are dropped later without being translated. If a clause can be condensed,
// some σ does it that fixes every variable of the literals that stay. So a literal can only go if it matches another
// one without moving that one's variables, or those of any literal that is known to stay.

#ifndef SATSR_CONDENSATION_SCREEN_HPP
#define SATSR_CONDENSATION_SCREEN_HPP

#include <algorithm>
#include <bit>
#include <vector>

#include "SatsrBindings.hpp"

namespace Satsr {

class CondensationScreen {
public:
    enum class Finding {
        /// No literal can go, or with `onlyAlone`, none by itself.
        NOTHING,
        /// `literal` lands on `placement`, and no variable of another literal moves.
        GOES_ALONE,
        /// It takes a search, or the clause is too large for the screen.
        OPEN,
    };

    explicit CondensationScreen(Translator &translator) : translator(translator) {}

    Finding examine(Literals clause, bool onlyAlone) {
        if (clause.size() > (onlyAlone ? WIDTH : MAX_LENGTH)) return Finding::OPEN;
        if (!findPairs(clause, onlyAlone)) return Finding::NOTHING;
        if (!findVariables(clause)) return Finding::OPEN;
        for (const auto [from, to] : pairs) {
            if (!(variables[from] & ~shared) || !lands(clause[from], clause[to], shared)) continue;
            literal = from;
            placement.position = to;
            return Finding::GOES_ALONE;
        }
        return onlyAlone || !mayGoTogether(clause) ? Finding::NOTHING : Finding::OPEN;
    }

    unsigned literal = 0;
    sr_placement placement{};

private:
    /// A bit for each variable, or for each literal.
    using Bits = uint64_t;

    struct Pair {
        unsigned from, to;
    };

    static constexpr unsigned WIDTH = 64, TOP_ARGUMENTS = 3;
    /// The pairs are quadratically many, and beyond this satsr is the faster.
    static constexpr size_t MAX_LENGTH = 32;
    /// It bounds the depth of the recursion, and the walk over a term that is small only as a DAG.
    static constexpr unsigned MAX_WEIGHT = 2048;

    /// Lists the pairs of which the first could match the second, as far as their tops tell. Nearly every clause ends
    /// here, and its time goes to mispredicted branches, so the loops work on sets of positions.
    bool findPairs(Literals clause, bool onlyAlone) {
        pairs.clear();
        Bits buckets = 0, repeated = 0;
        for (unsigned i = 0; i < clause.size(); i++) {
            const unsigned bucket = bucketOf(clause[i]);
            const Bits earlier = byBucket[bucket] & -(buckets >> bucket & 1);
            byBucket[bucket] = earlier | bit(i);
            repeated |= byBucket[bucket] & -Bits(earlier != 0);
            buckets |= bit(bucket);
        }
        if (!repeated) return false;
        // Some of the variables that must stay show without a walk, and they rule out most pairs.
        Bits seen = 0, inSeveral = 0, inUnique = 0, nested = 0;
        for (unsigned i = 0; i < clause.size(); i++) {
            // Its counts are not set. `findVariables` refuses the clause.
            if (!clause[i]->shared()) [[unlikely]] return true;
            const auto [own, count] = topVariables(clause[i]);
            tops[i] = own;
            nested |= Bits(clause[i]->numVarOccs() > count) << i;
            inSeveral |= seen & own;
            inUnique |= own & ((repeated >> i & 1) - 1);
            seen |= own;
        }
        const Bits pinned = onlyAlone ? inSeveral : inUnique;
        Bits movable = nested;
        for (unsigned i = 0; i < clause.size(); i++) movable |= Bits((tops[i] & ~pinned) != 0) << i;
        for (movable &= repeated; movable; movable &= movable - 1) {
            const unsigned from = std::countr_zero(movable);
            const Literal *pattern = clause[from];
            for (Bits others = byBucket[bucketOf(pattern)] & ~bit(from); others; others &= others - 1) {
                const unsigned to = std::countr_zero(others);
                const Literal *target = clause[to];
                const bool lacksPinned = tops[from] & pinned & ~tops[to];
                const bool differs = pattern->header() != target->header();
                const bool isHeavier = pattern->weight() > target->weight();
                if (lacksPinned | differs | isHeavier) continue;
                if (topsAgree(pattern, target, pinned, false) ||
                    (pattern->isEquality() && topsAgree(pattern, target, pinned, true))) {
                    pairs.push_back({from, to});
                }
            }
        }
        return !pairs.empty();
    }

    static Bits bit(unsigned number) { return Bits(1) << number; }

    static unsigned bucketOf(const Literal *one) { return one->header() % WIDTH; }

    /// 0 for any other term, and for a variable that has no bit of its own.
    static Bits variableBit(TermList term) {
        return Bits(term.isVar() && term.var() < WIDTH) << (term.isVar() ? term.var() % WIDTH : 0);
    }

    /// Some of the variables that are arguments of the literal, and in how many arguments they stand. Looking at a
    /// fixed number of places saves the branch on the arity.
    static std::pair<Bits, unsigned> topVariables(const Literal *one) {
        const unsigned arity = one->arity();
        if (arity == 0) return {0, 0};
        Bits own = 0;
        unsigned count = 0;
        for (unsigned i = 0; i < TOP_ARGUMENTS; i++) {
            const Bits variable = variableBit(*one->nthArgument(std::min(i, arity - 1)));
            own |= variable;
            count += (variable != 0) & (i < arity);
        }
        return {own, count};
    }

    static bool topsAgree(const Literal *pattern, const Literal *target, Bits pinned, bool swapped) {
        for (unsigned i = 0; i < pattern->arity(); i++) {
            const TermList one = *pattern->nthArgument(i), other = *target->nthArgument(i ^ swapped);
            if (one == other || (one.isVar() && !(variableBit(one) & pinned))) continue;
            if (one.isVar() || other.isVar()) return false;
            if (one.term()->functor() != other.term()->functor() || one.term()->ground()) return false;
        }
        return true;
    }

    /// Fills `variables` and `shared`, or says that the clause is too large.
    bool findVariables(Literals clause) {
        variables.clear();
        shared = 0;
        highest = 0;
        Bits seen = 0;
        for (const Literal *one : clause) {
            if (!one->shared() || (!one->ground() && one->weight() > MAX_WEIGHT)) return false;
            Bits own = one->ground() ? 0 : variablesBelow(one);
            if (one->isTwoVarEquality()) own |= variablesOf(one->twoVarEqSort());
            shared |= seen & own;
            seen |= own;
            variables.push_back(own);
        }
        return highest < WIDTH;
    }

    [[gnu::always_inline]] Bits variablesOf(TermList term) {
        if (term.isTerm()) return term.term()->ground() ? 0 : variablesBelow(term.term());
        highest |= term.var();
        return bit(term.var() % WIDTH);
    }

    [[gnu::noinline]] Bits variablesBelow(const Term *term) {
        Bits found = 0;
        for (unsigned i = 0; i < term->arity(); i++) found |= variablesOf(*term->nthArgument(i));
        return found;
    }

    /// Drops the pairs that move a variable which must stay, until none is left or nothing changes.
    bool mayGoTogether(Literals clause) {
        for (size_t before = 0; !pairs.empty() && before != pairs.size();) {
            before = pairs.size();
            Bits movable = 0, fixed = 0;
            for (const Pair &pair : pairs) movable |= bit(pair.from);
            for (unsigned i = 0; i < clause.size(); i++) fixed |= movable >> i & 1 ? 0 : variables[i];
            std::erase_if(pairs, [&](const Pair &pair) {
                const Bits staying = fixed | variables[pair.to];
                return !(variables[pair.from] & ~staying) || !lands(clause[pair.from], clause[pair.to], staying);
            });
        }
        return !pairs.empty();
    }

    /// Whether `pattern` matches `target` and leaves the `staying` variables as they are.
    bool lands(Literal *pattern, Literal *target, Bits staying) {
        unmoved = staying;
        for (unsigned swapped = 0; swapped <= pattern->isEquality(); swapped++) {
            bound = 0;
            if (!matchBelow(pattern, target, swapped)) continue;
            if (pattern->isTwoVarEquality() && !match(pattern->twoVarEqSort(), translator.sortOf(target))) continue;
            placement.swapped = swapped;
            return true;
        }
        return false;
    }

    bool matchBelow(const Term *pattern, const Term *target, unsigned swapped) {
        for (unsigned i = 0; i < pattern->arity(); i++) {
            if (!match(*pattern->nthArgument(i), *target->nthArgument(i ^ swapped))) return false;
        }
        return true;
    }

    bool match(TermList pattern, TermList target) {
        if (pattern.isTerm()) {
            if (pattern.term()->ground()) return pattern == target;
            return target.isTerm() && pattern.term()->functor() == target.term()->functor() &&
                   matchBelow(pattern.term(), target.term(), 0);
        }
        const Bits variable = bit(pattern.var());
        if (unmoved & variable) return pattern == target;
        if (bound & variable) return values[pattern.var()] == target;
        bound |= variable;
        values[pattern.var()] = target;
        return !isLoose(target);
    }

    Translator &translator;
    std::vector<Pair> pairs;
    /// The positions of the literals whose headers fall into each bucket.
    Bits byBucket[WIDTH] = {};
    /// By literal: its `topVariables`, and all its variables.
    Bits tops[WIDTH] = {};
    std::vector<Bits> variables;
    /// The variables that are in more than one literal.
    Bits shared = 0;
    /// Below WIDTH if all the variables' numbers are.
    unsigned highest = 0;
    /// The match in progress.
    Bits unmoved = 0, bound = 0;
    TermList values[WIDTH];
};

} // namespace Satsr

#endif
