// All that differs between versions of Vampire. Each difference is told by what compiles, and never by a number.
//
// A test only fails softly where it depends on a template parameter, hence the `auto` parameters.

#ifndef SATSR_VERSION_HPP
#define SATSR_VERSION_HPP

#include <memory>
#include <type_traits>

#include "Indexing/CodeTreeInterfaces.hpp"
#include "Indexing/LiteralIndex.hpp"
#include "Inferences/BackwardSubsumptionAndResolution.hpp"
#include "Inferences/BackwardSubsumptionDemodulation.hpp"
#include "Inferences/CodeTreeForwardSubsumptionAndResolution.hpp"
#include "Inferences/Condensation.hpp"
#include "Inferences/FastCondensation.hpp"
#include "Inferences/ForwardSubsumptionAndResolution.hpp"
#include "Inferences/ForwardSubsumptionDemodulation.hpp"
#include "Kernel/Problem.hpp"
#include "Kernel/Signature.hpp"
#include "Kernel/SubstHelper.hpp"
#include "Lib/Environment.hpp"
#include "Saturation/SaturationAlgorithm.hpp"

namespace Satsr {

using namespace Inferences;
using namespace Kernel;
using Saturation::SaturationAlgorithm;

namespace Version {

// Terms and symbols.

/// Whether terms have a field that Vampire sets to 0 and has no use for.
template <class T = Term> constexpr bool hasSpareField = requires(T *t) { t->setMaxRedLen(t->maxRedLength()); };

inline uint32_t spareField(const auto *term) {
    if constexpr (hasSpareField<std::remove_cvref_t<decltype(*term)>>) return term->maxRedLength();
    return 0;
}

template <class T> void setSpareField(T *term, [[maybe_unused]] uint32_t value) {
    if constexpr (hasSpareField<T>) term->setMaxRedLen(value);
}

/// Whether Vampire's own rules keep variables from taking bound ones. If not, its higher-order terms are not satsr's.
template <class T = TermList> constexpr bool knowsLooseIndices = requires(T term) { term.containsLooseDBIndex(); };

template <class T> bool containsLooseIndex([[maybe_unused]] T term) {
    if constexpr (knowsLooseIndices<T>) return term.containsLooseDBIndex();
    return false;
}

inline const auto *functionSymbol(auto &signature, unsigned function) {
    if constexpr (requires { signature.getFunction(function); }) {
        return signature.getFunction(function);
    } else {
        return signature.getSymbol(function);
    }
}

inline TermList resultSort(const auto *symbol) {
    if constexpr (requires { symbol->fnType(); }) {
        return symbol->fnType()->result();
    } else {
        return symbol->type()->result();
    }
}

/// A substitution that takes its values from `Derived::valueOf`. One of these two members overrides Vampire's.
template <class Derived> struct Applicator : SubstApplicator {
    TermList operator()(unsigned variable) const { return static_cast<const Derived *>(this)->valueOf(variable); }
    TermList apply(unsigned variable) const { return static_cast<const Derived *>(this)->valueOf(variable); }
};

// Options.

inline bool skipsStepsByChance([[maybe_unused]] const auto &options) {
    if constexpr (requires { options.randomizedSimplifications(); }) return options.randomizedSimplifications();
    return false;
}

/// The arithmetic orderings compare only terms that have been built, and lack the subterm property.
inline bool hasPlainOrdering(const Shell::Options &options) {
    using Kind = Shell::Options::TermOrdering;
    return options.termOrdering() == Kind::KBO || options.termOrdering() == Kind::LPO;
}

// Vampire's own engines and indices. Each is one class, or a template with a form for higher-order problems.

/// An engine that is made from its settings, and must be attached to the search while it lives.
template <class Concrete> struct Attached final : Concrete {
    explicit Attached(SaturationAlgorithm &saturation, auto... settings) : Concrete(settings...) {
        this->attach(&saturation);
    }
    ~Attached() override { this->detach(); }
};

/// An engine that takes the search reads its `settings` from the options.
template <class Engine, class Concrete>
std::unique_ptr<Engine> make([[maybe_unused]] SaturationAlgorithm &saturation, [[maybe_unused]] auto... settings) {
    if constexpr (std::is_constructible_v<Concrete, SaturationAlgorithm &>) {
        return std::make_unique<Concrete>(saturation);
    } else if constexpr (requires(Concrete engine) { engine.detach(); }) {
        return std::make_unique<Attached<Concrete>>(saturation, settings...);
    } else {
        return std::make_unique<Concrete>(settings...);
    }
}

template <class Engine, template <bool> class Concrete>
std::unique_ptr<Engine> make(SaturationAlgorithm &saturation, auto... settings) {
    if (saturation.getProblem().isHigherOrder()) return make<Engine, Concrete<true>>(saturation, settings...);
    return make<Engine, Concrete<false>>(saturation, settings...);
}

inline std::unique_ptr<ForwardSimplificationEngine> forwardSubsumption(SaturationAlgorithm &saturation) {
    using Engine = ForwardSimplificationEngine;
    const bool cuts = saturation.getOptions().forwardSubsumptionResolution();
    return saturation.getOptions().codeTreeSubsumption()
               ? make<Engine, CodeTreeForwardSubsumptionAndResolution>(saturation, cuts)
               : make<Engine, ForwardSubsumptionAndResolution>(saturation, cuts);
}

inline std::unique_ptr<BackwardSimplificationEngine> backwardSubsumption(SaturationAlgorithm &saturation) {
    using enum Shell::Options::Subsumption;
    const auto subsumption = saturation.getOptions().backwardSubsumption();
    const auto resolution = saturation.getOptions().backwardSubsumptionResolution();
    return make<BackwardSimplificationEngine, BackwardSubsumptionAndResolution>(
        saturation, subsumption != OFF, subsumption == UNIT_ONLY, resolution != OFF, resolution == UNIT_ONLY);
}

inline std::unique_ptr<ForwardSimplificationEngine> forwardDemodulation(SaturationAlgorithm &saturation) {
    return make<ForwardSimplificationEngine, ForwardSubsumptionDemodulation>(saturation, /*doSubsumption=*/false,
                                                                             hasPlainOrdering(saturation.getOptions()));
}

inline std::unique_ptr<BackwardSimplificationEngine> backwardDemodulation(SaturationAlgorithm &saturation) {
    return make<BackwardSimplificationEngine, BackwardSubsumptionDemodulation>(
        saturation, hasPlainOrdering(saturation.getOptions()));
}

inline std::unique_ptr<ImmediateSimplificationEngine> condensation(SaturationAlgorithm &saturation) {
    return saturation.getOptions().condensation() == Shell::Options::Condensation::FAST
               ? make<ImmediateSimplificationEngine, FastCondensation>(saturation)
               : make<ImmediateSimplificationEngine, Inferences::Condensation>(saturation);
}

/// How many of Vampire's engines hold this index.
template <class Index> long holders(SaturationAlgorithm &saturation) {
    const auto index = saturation.getIndexManager()->tryGet<Index, false>();
    return index ? index.use_count() - 1 : 0;
}

template <template <bool> class Index> long holders(SaturationAlgorithm &saturation) {
    return holders<Index<false>>(saturation) + holders<Index<true>>(saturation);
}

} // namespace Version

} // namespace Satsr

#endif
