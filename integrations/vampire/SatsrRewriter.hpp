// The host's half of subsumption demodulation: the ordering, redundancy, and the conclusion.
//
// From l = r | C, where Cσ is in M and lσ occurs in another of its literals, Vampire rewrites if lσ > rσ, and if
// lσ = rσ is smaller than some literal of M outside Cσ, which makes M redundant. Both are decided under σ without
// building rσ: most candidates fail, and a shared term is for ever.

#ifndef SATSR_REWRITER_HPP
#define SATSR_REWRITER_HPP

#include "Kernel/ColorHelper.hpp"
#include "Kernel/EqHelper.hpp"
#include "Kernel/Ordering.hpp"

#include "SatsrBindings.hpp"
#include "SatsrConclusions.hpp"

namespace Satsr {

/// A clause, and its literals in the order that satsr's positions refer to.
struct Premise {
    Clause *clause;
    Literals literals;
};

inline bool isPositiveEquation(const Literal *literal) { return literal->isEquality() && literal->isPositive(); }

/// Needs `Version::hasPlainOrdering`.
class Rewriter {
public:
    explicit Rewriter(const Ordering &ordering) : ordering(ordering) {}

    /// Fills in the sides of each literal that can be the greater one in some instance, and says whether there is any.
    bool findSides(Clause *clause, std::vector<sr_sides> &sides) const {
        // A unit equation is left to demodulation.
        if (clause->length() < 2 || std::none_of(clause->begin(), clause->end(), isPositiveEquation)) return false;
        sides.clear();
        for (Literal *literal : *clause) sides.push_back(isPositiveEquation(literal) ? sidesOf(literal) : 0);
        return true;
    }

    /// Accepts a step that Vampire may take, and refuses any other with all those that fail for the same reason.
    sr_choice choose(const sr_rewrite &rewrite, const Premise &side, const Premise &main) {
        if (!ColorHelper::compatible(side.clause->color(), main.clause->color())) return SR_REJECT_PAIR;
        if (!locate(rewrite, side, main)) return SR_REJECT_OCCURRENCE;
        const bool isOriented = ordering.getEqualityArgumentOrder(equation) != Ordering::INCOMPARABLE;
        // An equation is smaller than any other atom, and than an equation with lσ strictly inside a side.
        const bool isInside = !isSideOfTarget();
        if (isOriented && isInside) return SR_ACCEPT;
        // Matching fails only if satsr is wrong. Such a step is accepted, so that `holds` exposes it.
        if (!bind(rewrite, side, main)) return SR_ACCEPT;
        if (!isOriented && ordering.compareUnidirectional(occurrence, instance()) != Ordering::GREATER) {
            return SR_REJECT_INSTANCE;
        }
        if (isInside || isTargetTheInstance()) return SR_ACCEPT;
        const auto hasOneAbove = [&](bool isInC) {
            for (unsigned position = 0; position < main.literals.size(); position++) {
                if (bindings.isTaken(position) == isInC && isAboveInstance(main.literals[position])) return true;
            }
            return false;
        };
        if (hasOneAbove(false)) return SR_ACCEPT;
        // Another placement of C may leave a greater literal free, unless C needs them all.
        const bool hasChoice = main.literals.size() > side.literals.size();
        return hasChoice && hasOneAbove(true) ? SR_REJECT_CANDIDATE : SR_REJECT_INSTANCE;
    }

    /// Whether satsr's half of the rule holds on Vampire's own terms.
    bool holds(const sr_rewrite &rewrite, const Premise &side, const Premise &main) {
        return locate(rewrite, side, main) && bind(rewrite, side, main);
    }

    /// The conclusion of an accepted step, or null if the main premise just goes.
    Clause *conclude(const sr_rewrite &rewrite, const Premise &side, const Premise &main, bool forward) {
        if (!holds(rewrite, side, main)) INVALID_OPERATION("satsr: a rewrite does not hold on Vampire's clauses");
        if (isSideOfTarget() && isTargetTheInstance()) {
            return target->isPositive() ? subsume(forward) : cutLiteral(main.clause, target, side.clause, forward);
        }
        // Like Vampire, this rewrites every copy of the occurrence in its literal.
        Literal *rewritten = EqHelper::replace(target, occurrence, SubstHelper::apply(right, bindings));
        if (EqHelper::isEqTautology(rewritten)) {
            (forward ? env.statistics->forwardSubsumptionDemodulationsToEqTaut
                     : env.statistics->backwardSubsumptionDemodulationsToEqTaut)++;
            return nullptr;
        }
        return replaceLiteral(main.clause, target, rewritten, side.clause,
                              forward ? InferenceRule::FORWARD_SUBSUMPTION_DEMODULATION
                                      : InferenceRule::BACKWARD_SUBSUMPTION_DEMODULATION);
    }

    /// False if no step between these clauses is by the definition, since no C lands in the main premise.
    bool mayBeByDefinition(Clause *side, Clause *main) {
        for (unsigned i = 0; i < side->length(); i++) {
            if (!isPositiveEquation((*side)[i])) continue;
            if (bindings.search(literalsOf(side), literalsOf(main), {.multiset = true, .spared = i})) return true;
        }
        return false;
    }

private:
    sr_sides sidesOf(Literal *literal) const {
        switch (ordering.getEqualityArgumentOrder(literal)) {
        case Ordering::GREATER: return SR_FIRST_SIDE;
        case Ordering::LESS: return SR_SECOND_SIDE;
        case Ordering::EQUAL: return 0;
        default: return SR_FIRST_SIDE | SR_SECOND_SIDE;
        }
    }

    /// Finds the parts of a step. False where Vampire does not rewrite: in a sort, under a λ, or at the function of an
    /// application.
    bool locate(const sr_rewrite &rewrite, const Premise &side, const Premise &main) {
        equation = side.literals[rewrite.equation];
        left = *equation->nthArgument(rewrite.reversed);
        right = *equation->nthArgument(!rewrite.reversed);
        target = main.literals[rewrite.literal];
        Term *term = target;
        for (size_t depth = 0; depth < rewrite.path_length; depth++) {
            const unsigned argument = rewrite.path[depth];
            if (higherOrder) {
                const bool isFunction = term->isApplication() && argument + 1 < term->arity();
                if (term->isLambdaTerm() || (isFunction && depth + 1 == rewrite.path_length)) return false;
            }
            term = term->nthArgument(argument)->term();
            if (term->isSort()) return false;
        }
        occurrence = TermList(term);
        return true;
    }

    bool bind(const sr_rewrite &rewrite, const Premise &side, const Premise &main) {
        const Inclusion rest{.multiset = true, .spared = rewrite.equation, .barred = rewrite.literal};
        if (!bindings.follow(side.literals, main.literals, rewrite.witness.placements, rest)) return false;
        // A variable that C binds has its sort from there.
        if (left.isVar() && !bindings.binds(left.var())) {
            if (!bindings.match(equation->eqArgSort(), SortHelper::getResultSort(occurrence.term()))) return false;
        }
        return bindings.match(left, occurrence);
    }

    /// rσ.
    AppliedTerm instance() const { return {right, &bindings, true}; }

    bool isSideOfTarget() const {
        return target->isEquality() && (*target->nthArgument(0) == occurrence || *target->nthArgument(1) == occurrence);
    }

    /// Whether the target, which has lσ for a side, has rσ for the other. The step is then a subsumption or a cut.
    bool isTargetTheInstance() { return bindings.match(right, EqHelper::getOtherEqualitySide(target, occurrence)); }

    /// Whether the literal is greater than lσ = rσ, given that lσ > rσ.
    bool isAboveInstance(Literal *literal) const {
        // The predicates alone decide this, so σ does not matter.
        if (!literal->isEquality()) return ordering.compare(equation, literal) == Ordering::LESS;
        for (unsigned i = 0; i < 2; i++) {
            const TermList one = *literal->nthArgument(i), other = *literal->nthArgument(1 - i);
            if (one == occurrence) return ordering.compareUnidirectional(other, instance()) == Ordering::GREATER;
        }
        return ordering.compareUnidirectional(*literal->nthArgument(0), occurrence) == Ordering::GREATER ||
               ordering.compareUnidirectional(*literal->nthArgument(1), occurrence) == Ordering::GREATER;
    }

    const Ordering &ordering;
    const bool higherOrder = env.higherOrder();
    Bindings bindings;
    /// The step last located: `equation` is `left = right`, and `target` holds `occurrence`.
    Literal *equation = nullptr, *target = nullptr;
    TermList left, right, occurrence;
};

} // namespace Satsr

#endif
