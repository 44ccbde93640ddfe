// Turns Vampire's clauses into satsr's.

#ifndef SATSR_TRANSLATOR_HPP
#define SATSR_TRANSLATOR_HPP

#include <cstdlib>
#include <optional>
#include <span>
#include <vector>

#include "Kernel/Clause.hpp"
#include "Kernel/SortHelper.hpp"
#include "Lib/ScopeGuard.hpp"

#include "SatsrTermIds.hpp"
#include "satsr_shadow.h"

namespace Satsr {

using Literals = std::span<Literal *const>;

inline Literals literalsOf(Clause *clause) { return {clause->literals(), clause->length()}; }

/// Vampire's terms outlive a search, so a process has one translator and one handle, and never frees them.
class Translator {
public:
    /// Made at the first search, which is after the fork of a portfolio's strategy.
    static Translator &of(const Problem &problem) {
        if (!instance) {
            instance = new Translator(hasSortVariables(problem));
            std::atexit([] { warn_of_failed_dump(instance->handle); });
        }
        return *instance;
    }

    /// False for higher-order terms that are not satsr's, or if an earlier search has left out the default sort and
    /// this one needs it.
    static bool suits(const Problem &problem) {
        if (problem.isHigherOrder() && !Version::knowsLooseIndices<>) return false;
        return !instance || instance->spellsDefaultSort || !hasSortVariables(problem);
    }

    /// The clause in its present order of literals, in `buffer`; nothing if satsr cannot take it.
    std::optional<sr_clause> translate(Clause *clause, std::vector<sr_literal> &buffer) {
        const unsigned length = clause->length();
        if (buffer.size() < length) buffer.resize(length);
        for (unsigned i = 0; i < length; i++) {
            const Literal *literal = (*clause)[i];
            const uint32_t entry = literal->shared() ? known.find(literal) : 0;
            if (!entry) {
                if (!build(literalsOf(clause).subspan(i), &buffer[i])) return {};
                break;
            }
            buffer[i] = known.id(entry);
        }
        return sr_clause{buffer.data(), length};
    }

    /// From now on satsr knows the result sort of each function, which an equation between variables needs to rewrite.
    void declareSorts() {
        if (std::exchange(declaresSorts, true)) return;
        for (unsigned symbol = 0; symbol < symbols.size(); symbol += 2) {
            if (symbols[symbol].met) undeclared.push_back(symbol / 2);
        }
        declareNewSorts();
    }

    /// SortHelper instantiates the symbol's type each time, which only a polymorphic symbol needs.
    TermList sortOf(Literal *equation) {
        if (equation->isTwoVarEquality()) return equation->twoVarEqSort();
        Term *side = equation->nthArgument(equation->nthArgument(0)->isVar())->term();
        Term *&ground = record(symbolOf(side)).groundSort;
        if (ground) return TermList(ground);
        const TermList sort = SortHelper::getResultSort(side);
        if (resultSort(side->functor()).ground()) ground = const_cast<Term *>(sort.term());
        return sort;
    }

    sr_handle *const handle = own(sr_handle_free, sr_handle_new).release();

private:
    struct Symbol {
        Term *groundSort = nullptr;
        bool met = false;
    };

    struct Frame {
        Term *term;
        unsigned next;
    };

    explicit Translator(bool spellsDefaultSort) : spellsDefaultSort(spellsDefaultSort) { warn_of_failed_dump(handle); }

    /// Higher-order inferences bring sort variables into a problem that has none.
    static bool hasSortVariables(const Problem &problem) {
        return problem.isHigherOrder() || problem.hasPolymorphicSym() || problem.quantifiesOverPolymorphicVar();
    }

    /// Vampire numbers functions and type constructors apart; satsr has one range for both.
    static uint32_t symbolOf(const Term *term) { return 2 * term->functor() + term->isSort(); }

    /// Its variable i stands for the function's argument i, as in `sr_declare_sort`.
    static TermList resultSort(unsigned function) {
        return Version::resultSort(Version::functionSymbol(*env.signature, function));
    }

    Symbol &record(uint32_t symbol) {
        if (symbol >= symbols.size()) [[unlikely]] symbols.resize(symbol + 1);
        return symbols[symbol];
    }

    /// Only a sort variable could tell that the default sort is left out.
    bool isSpelt(TermList sort) const { return spellsDefaultSort || sort != defaultSort; }

    /// Writes the literals' ids, and builds all that is new in them with one call.
    [[gnu::noinline]] bool build(Literals literals, sr_literal *translated) {
        const bool built = makeFlat([&] {
            for (size_t i = 0; i < literals.size(); i++) {
                // Only the top needs the test: what is shared has shared arguments, and no `$ite`, `$let` or formula.
                if (!literals[i]->shared()) return refuse("a literal is not shared");
                translated[i] = known.find(literals[i]);
                if (translated[i]) continue;
                spell(literals[i]);
                translated[i] = known.next() - 1;
            }
        });
        for (size_t i = 0; built && i < literals.size(); i++) translated[i] = known.id(translated[i]);
        if (!undeclared.empty()) declareNewSorts();
        return built;
    }

    template <class Spell> bool makeFlat(Spell spellItems) {
        // Whatever ends this call, no entry stays pending.
        ON_SCOPE_EXIT({ known.truncate(firstPending); });
        frames.clear();
        items = 0;
        fits = true;
        spellItems();
        if (!fits || !accepted(sr_make_flat(handle, {words.data(), 2 * items}, ids.data()))) return false;
        for (; firstPending < known.next(); firstPending++) known.setId(firstPending, ids[known.id(firstPending)]);
        return true;
    }

    [[gnu::noinline]] void refuse(const char *cause) {
        passOver(cause);
        fits = false;
    }

    [[gnu::noinline]] void makeRoom() {
        ids.resize(2 * items + 256);
        words.resize(2 * ids.size());
    }

    void emit(uint32_t operation, uint32_t value) {
        if (items == ids.size()) [[unlikely]] makeRoom();
        words[2 * items] = operation;
        words[2 * items + 1] = value;
        items++;
    }

    void emitApplication(uint32_t operation, uint32_t arity, uint32_t value, Term *source) {
        if (arity > SR_MAX_ARITY) [[unlikely]] refuse("a symbol has more than SR_MAX_ARITY arguments");
        known.add(source, items);
        emit(operation | arity << SR_FLAT_ARITY_SHIFT, value);
    }

    /// Emits an argument that needs no building, or else returns false.
    bool refer(TermList argument) {
        if (argument.isVar()) {
            emit(SR_FLAT_VARIABLE, argument.var());
            return true;
        }
        const uint32_t entry = known.find(argument.term());
        if (entry) emit(entry < firstPending ? SR_FLAT_ID : SR_FLAT_SAME, known.id(entry));
        return entry;
    }

    void spellArgument(TermList argument) {
        if (refer(argument)) return;
        Frame frame{argument.term(), 0};
        for (;;) {
            if (frame.next < frame.term->arity()) {
                TermList child = *frame.term->nthArgument(frame.next++);
                if (refer(child)) continue;
                frames.push_back(frame);
                frame = {child.term(), 0};
                continue;
            }
            const uint32_t symbol = symbolOf(frame.term);
            if (!record(symbol).met) [[unlikely]] meet(frame.term);
            emitApplication(SR_FLAT_FUNCTION, frame.term->arity(), symbol, frame.term);
            if (frames.empty()) return;
            frame = frames.back();
            frames.pop_back();
        }
    }

    void spell(Literal *literal) {
        const bool positive = literal->isPositive();
        unsigned arity = literal->arity();
        for (unsigned i = 0; i < arity; i++) spellArgument(*literal->nthArgument(i));
        if (!literal->isEquality()) {
            if (recording) sr_name_predicate(handle, literal->functor(), literal->predicateName().c_str());
            emitApplication(positive ? SR_FLAT_POSITIVE : SR_FLAT_NEGATIVE, arity, literal->functor(), literal);
            return;
        }
        if (const TermList sort = sortOf(literal); isSpelt(sort)) {
            spellArgument(sort);
            arity++;
        }
        emitApplication(positive ? SR_FLAT_EQUAL : SR_FLAT_UNEQUAL, arity, 0, literal);
    }

    /// Declares a symbol before its first use. Inferences add symbols, and de Bruijn indices among them, at any time.
    [[gnu::noinline]] void meet(Term *term) {
        const uint32_t symbol = symbolOf(term), arity = term->arity();
        // An overloaded name is refused for all its symbols but the first, which leaves those their numbers.
        if (recording) {
            const auto &name = term->isSort() ? static_cast<AtomicSort *>(term)->typeConName() : term->functionName();
            sr_name_function(handle, symbol, name.c_str());
        }
        sr_status status = SR_OK;
        if (term->isApplication()) {
            status = sr_declare_application(handle, symbol, arity);
        } else if (term->isLambdaTerm()) {
            status = sr_declare_binder(handle, symbol, arity, arity - 1);
        } else if (const auto index = term->deBruijnIndex(); index.isSome()) {
            status = sr_declare_index(handle, symbol, arity, index.unwrap());
        }
        if (!accepted(status)) {
            fits = false;
            return;
        }
        if (declaresSorts && !term->isSort()) undeclared.push_back(term->functor());
        record(symbol).met = true;
    }

    [[gnu::noinline]] void declareNewSorts() {
        for (; !undeclared.empty(); undeclared.pop_back()) {
            const TermList sort = resultSort(undeclared.back());
            if (!isSpelt(sort)) continue;
            size_t top = 0;
            const bool built = makeFlat([&] {
                spellArgument(sort);
                top = items - 1;
            });
            if (built) accepted(sr_declare_sort(handle, 2 * undeclared.back(), ids[top]));
        }
    }

    static inline Translator *instance = nullptr;

    const bool spellsDefaultSort;
    const bool recording = std::getenv("SATSR_DUMP") != nullptr;
    const TermList defaultSort = AtomicSort::defaultSort();
    bool declaresSorts = false;
    std::vector<Symbol> symbols;
    /// Functions whose result sorts are still to be declared.
    std::vector<unsigned> undeclared;

    TermIds known;
    /// The entries from here on are being spelt. They hold their item in place of an id, so that each is spelt once.
    uint32_t firstPending = known.next();

    /// The flat array being spelt has this many items.
    size_t items = 0;
    std::vector<uint32_t> words, ids;
    std::vector<Frame> frames;
    /// False once the array holds something that satsr cannot take.
    bool fits = true;
};

} // namespace Satsr

#endif
