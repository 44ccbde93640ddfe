// Condensation: `-cond on` and `-cond fast`.
//
// A step has the form of Vampire's own: one literal goes, and the conclusion comes back as a new clause. With `fast`,
// only a literal goes that can do so without moving a variable of another.

#ifndef SATSR_CONDENSATION_HPP
#define SATSR_CONDENSATION_HPP

#include "Kernel/Renaming.hpp"

#include "SatsrCondensationScreen.hpp"
#include "SatsrNativeEngine.hpp"

namespace Satsr {

class CondensationRule final : public ImmediateSimplificationEngine {
public:
    explicit CondensationRule(SaturationAlgorithm &saturation)
        : translator(Translator::of(saturation.getProblem())), screen(translator),
          fast(saturation.getOptions().condensation() == Shell::Options::Condensation::FAST),
          native(saturation, WORK_CONDENSATION, Version::condensation, nullptr) {}

    Clause *simplify(Clause *clause) override {
        if (clause->length() < 2) return clause;
        TIME_TRACE("satsr condensation");
        const uint64_t start = shadow_clock();
        const Finding finding = screen.examine(literalsOf(clause), fast);
        std::optional<unsigned> going = finding == Finding::GOES_ALONE ? screen.literal : NOWHERE;
        // What satsr would find is more than `fast` asks for, and can take far longer.
        if (finding == Finding::OPEN) going = fast ? std::nullopt : search(clause);
        book_work_time(WORK_CONDENSATION, SATSR_NANOSECONDS, start);

        const bool found = going && *going != NOWHERE;
        if (going && mode != MODE_SHADOW) return found ? conclude(clause, *going) : clause;
        Clause *vampires = native.simplify(clause);
        if (!going) {
            book_given_up(WORK_CONDENSATION, vampires != clause);
            return vampires;
        }
        native.compare(clause, vampires != clause ? SR_RESOLVED : SR_NONE, found ? SR_RESOLVED : SR_NONE,
                       found && witnessHolds(clause, finding, *going), [&] { return isByDefinition(clause); });
        return vampires;
    }

private:
    using Finding = CondensationScreen::Finding;

    /// The first position that satsr does not keep, or NOWHERE; nothing if that is left open.
    std::optional<unsigned> search(Clause *clause) {
        const auto translated = translator.translate(clause, buffer);
        if (!translated) return {};
        bool isAnswered = false;
        const bool isComplete = bound.settles(translator.handle, 0, [&] {
            isAnswered = accepted(sr_condense(translator.handle, *translated, &answer));
            return isAnswered && answer.complete;
        });
        unsigned position = 0;
        while (isAnswered && position < answer.clause.length && answer.kept[position] == position) position++;
        // A step is right even if the search for further ones was cut short.
        if (isAnswered && position < clause->length()) return position;
        return isComplete ? std::optional(NOWHERE) : std::nullopt;
    }

    Clause *conclude(Clause *clause, unsigned going) const {
        RStack<Literal *> rest;
        Renaming renaming;
        for (unsigned i = 0; i < clause->length(); i++) {
            if (i == going) continue;
            Literal *literal = (*clause)[i];
            // As in Vampire, `on` numbers the variables afresh, which lets more of the literals be shared.
            if (!fast) renaming.normalizeVariables(literal);
            rest->push(fast ? literal : renaming.apply(literal));
        }
        return Clause::fromStack(*rest, SimplifyingInference1(InferenceRule::CONDENSATION, clause));
    }

    bool witnessHolds(Clause *clause, Finding finding, unsigned going) {
        const Literals literals = literalsOf(clause);
        const Inclusion rest{.multiset = false, .barred = going};
        if (finding == Finding::OPEN) return bindings.follow(literals, literals, answer.witness.placements, rest);
        std::vector<sr_placement> placements;
        for (unsigned i = 0; i < literals.size(); i++) placements.push_back({i, false});
        placements[going] = screen.placement;
        return bindings.follow(literals, literals, placements.data(), rest);
    }

    bool isByDefinition(Clause *clause) {
        for (unsigned i = 0; i < clause->length(); i++) {
            if (bindings.search(literalsOf(clause), literalsOf(clause), {.multiset = false, .barred = i})) return true;
        }
        return false;
    }

    Translator &translator;
    CondensationScreen screen;
    const bool fast;
    NativeEngine<ImmediateSimplificationEngine> native;
    StepBound bound;
    std::vector<sr_literal> buffer;
    sr_condensation answer{};
    Bindings bindings;
};

} // namespace Satsr

#endif
