// Conclusions, and the forms in which Vampire takes them from an engine.

#ifndef SATSR_CONCLUSIONS_HPP
#define SATSR_CONCLUSIONS_HPP

#include <utility>

#include "Inferences/InferenceEngine.hpp"
#include "Inferences/ProofExtra.hpp"
#include "Kernel/Clause.hpp"
#include "Lib/Environment.hpp"
#include "Shell/Statistics.hpp"

namespace Satsr {

using namespace Inferences;

/// `main` with `replacement`, or with nothing, in place of one copy of `literal`.
inline Clause *replaceLiteral(Clause *main, Literal *literal, Literal *replacement, Clause *side, InferenceRule rule) {
    RStack<Literal *> literals;
    for (Literal *present : *main) {
        if (present == literal) {
            literal = nullptr;
            present = replacement;
        }
        if (present) literals->push(present);
    }
    return Clause::fromStack(*literals, SimplifyingInference2(rule, main, side));
}

inline Clause *cutLiteral(Clause *main, Literal *literal, Clause *side, bool forward) {
    Clause *conclusion = replaceLiteral(main, literal, nullptr, side,
                                        forward ? InferenceRule::FORWARD_SUBSUMPTION_RESOLUTION
                                                : InferenceRule::BACKWARD_SUBSUMPTION_RESOLUTION);
    // `-p smtcheck` reads this for a cut in either direction.
    if (env.options->proofExtra() == Shell::Options::ProofExtra::FULL) {
        env.proofExtra.insert(conclusion, new LiteralInferenceExtra(literal));
    }
    return conclusion;
}

/// Counts a subsumption, which has no conclusion.
inline Clause *subsume(bool forward) {
    (forward ? env.statistics->forwardSubsumed : env.statistics->backwardSubsumed)++;
    return nullptr;
}

/// AVATAR reads the premise of a deletion too, to bring the clause back when the premise's assertions no longer hold.
inline ClauseIterator onlyPremise(Clause *premise) { return pvi(getSingletonIterator(premise)); }

using Records = Stack<BwSimplificationRecord>;

/// Vampire reads the records before it asks the same engine again.
inline BwSimplificationRecordIterator handOver(Records &records) {
    return records.size() ? pvi(Records::BottomFirstIterator(records)) : BwSimplificationRecordIterator::getEmpty();
}

} // namespace Satsr

#endif
