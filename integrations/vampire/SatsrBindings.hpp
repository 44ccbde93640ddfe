// Matching on Vampire's own terms. It rebuilds the substitution of one of satsr's answers, and in shadow mode it checks
// both engines' answers, and the translation with them. It makes no term, since a new term would change the search.

#ifndef SATSR_BINDINGS_HPP
#define SATSR_BINDINGS_HPP

#include <vector>

#include "Kernel/Matcher.hpp"

#include "SatsrTranslator.hpp"

namespace Satsr {

constexpr unsigned NOWHERE = ~0u;

/// No variable may take such a term. Vampire's own test allocates, so the flag comes first.
inline bool isLoose(TermList term) {
    return term.isTerm() && !term.term()->isSort() && term.term()->hasDeBruijnIndex() &&
           Version::containsLooseIndex(term);
}

/// How the literals of a side premise are to land in the main one.
struct Inclusion {
    /// Whether no two may share a position.
    bool multiset;
    /// The position whose complement at least one must become.
    unsigned cut = NOWHERE;
    /// The literal that needs no place.
    unsigned spared = NOWHERE;
    /// The position that none may take.
    unsigned barred = NOWHERE;
};

class Bindings final : public Version::Applicator<Bindings> {
public:
    TermList valueOf(unsigned variable) const { return values[variable]; }

    bool match(TermList pattern, TermList target) { return MatchingUtils::matchTerms(pattern, target, *this); }

    /// Starts afresh, and says whether these placements, one for each literal of `side`, are right.
    bool follow(Literals side, Literals main, const sr_placement *placements, const Inclusion &inclusion) {
        begin(main);
        for (unsigned i = 0; i < side.size(); i++) {
            if (i == inclusion.spared) continue;
            const auto [position, swapped] = placements[i];
            if (position >= main.size() || !place(side[i], main, position, swapped, inclusion)) return false;
            takers[position]++;
        }
        return reachesCut(inclusion);
    }

    /// Starts afresh, and says whether any placements are right. It is the definition, and no faster than that.
    bool search(Literals side, Literals main, const Inclusion &inclusion) {
        begin(main);
        return searchFrom(0, side, main, inclusion);
    }

    /// For `MatchingUtils`.
    bool bind(unsigned variable, TermList term) {
        if (binds(variable)) return values[variable] == term;
        if (isLoose(term)) return false;
        if (variable >= values.size()) values.resize(variable + 1, TermList::empty());
        trail.push_back(variable);
        values[variable] = term;
        return true;
    }

    /// For `MatchingUtils`. Shared terms have no special variables.
    void specVar(unsigned, TermList) {}

    bool binds(unsigned variable) const { return variable < values.size() && values[variable].isNonEmpty(); }

    bool isTaken(unsigned position) const { return takers[position] != 0; }

private:
    void begin(Literals main) {
        undo(0);
        takers.assign(main.size(), 0);
    }

    void undo(size_t kept) {
        for (; trail.size() > kept; trail.pop_back()) values[trail.back()] = TermList::empty();
    }

    bool reachesCut(const Inclusion &inclusion) const { return inclusion.cut == NOWHERE || isTaken(inclusion.cut); }

    bool place(Literal *from, Literals main, unsigned position, bool swapped, const Inclusion &inclusion) {
        Literal *to = main[position];
        if (position == inclusion.barred || (inclusion.multiset && isTaken(position))) return false;
        if (from->header() != (position == inclusion.cut ? to->complementaryHeader() : to->header())) return false;
        if (swapped && !from->isEquality()) return false;
        for (unsigned i = 0; i < from->arity(); i++) {
            if (!match(*from->nthArgument(i), *to->nthArgument(i ^ swapped))) return false;
        }
        // Any other equation has its sort from its symbols.
        return !from->isTwoVarEquality() || match(from->twoVarEqSort(), to->eqArgSort());
    }

    bool searchFrom(unsigned next, Literals side, Literals main, const Inclusion &inclusion) {
        if (next == inclusion.spared) next++;
        if (next == side.size()) return reachesCut(inclusion);
        const size_t bound = trail.size();
        for (unsigned position = 0; position < main.size(); position++) {
            for (const bool swapped : {false, true}) {
                if (place(side[next], main, position, swapped, inclusion)) {
                    takers[position]++;
                    if (searchFrom(next + 1, side, main, inclusion)) return true;
                    takers[position]--;
                }
                undo(bound);
            }
        }
        return false;
    }

    /// By variable, and empty where it is unbound.
    std::vector<TermList> values;
    std::vector<unsigned> trail;
    /// By position: how many literals have landed there.
    std::vector<unsigned> takers;
};

} // namespace Satsr

#endif
