// Turns Vampire's clauses into satsr's.
//
// Vampire shares its literals, terms and sorts, numbers each kind densely and never frees them. So an array for each
// kind remembers satsr's ids, and whatever a clause brings that is new is built in one call.

#ifndef SATSR_TRANSLATOR_HPP
#define SATSR_TRANSLATOR_HPP

#include <cstdlib>
#include <new>
#include <string>
#include <vector>

#include "Kernel/Clause.hpp"
#include "Kernel/Signature.hpp"
#include "Kernel/SortHelper.hpp"
#include "Lib/Environment.hpp"
#include "Lib/Exception.hpp"

#include "satsr.h"

namespace Satsr {

using namespace Kernel;

inline void require(sr_status status) {
    if (status == SR_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (status != SR_OK) INVALID_OPERATION(std::string("satsr: ") + sr_last_error());
}

class Translator {
public:
    Translator(sr_handle *handle, bool polymorphic) : handle(handle), polymorphic(polymorphic) {}

    /// The clause in its present order of literals, in `buffer`.
    sr_clause translate(Clause *clause, std::vector<sr_literal> &buffer) {
        const unsigned length = clause->length();
        if (buffer.size() < length) buffer.resize(length);
        for (unsigned i = 0; i < length; i++) {
            buffer[i] = slot(literals, (*clause)[i]);
            if (!buffer[i]) spell((*clause)[i]);
        }
        if (!sources.empty()) {
            build();
            for (unsigned i = 0; i < length; i++) buffer[i] = known((*clause)[i]);
        }
        return {buffer.data(), length};
    }

    /// The id of a literal that has been translated.
    sr_literal known(Literal *literal) const { return literals[literal->getId()]; }

private:
    using Cache = std::vector<uint32_t>;

    struct Frame {
        Term *term;
        unsigned next;
    };

    static uint32_t &slot(Cache &cache, Term *term) {
        const size_t id = term->getId();
        // Small steps touch no page before it is needed; the vector still doubles its capacity.
        if (id >= cache.size()) cache.resize(id + 1024);
        return cache[id];
    }

    uint32_t &slot(Term *term) { return slot(term->isLiteral() ? literals : term->isSort() ? sorts : terms, term); }

    void emit(uint32_t operation, uint32_t arity, uint32_t value, Term *source) {
        words.push_back(operation | arity << SR_FLAT_ARITY_SHIFT);
        words.push_back(value);
        sources.push_back(source);
        // Until `build`, the slot counts the items up to this one, so that a repeated subterm is spelt once.
        if (source) slot(source) = sources.size();
    }

    /// Emits an argument that needs no building, or else returns false.
    bool refer(TermList argument) {
        if (argument.isVar()) {
            emit(SR_FLAT_VARIABLE, 0, argument.var(), nullptr);
            return true;
        }
        Term *term = argument.term();
        const uint32_t id = slot(term->isSort() ? sorts : terms, term);
        if (!id) return false;
        const bool pending = id <= sources.size() && sources[id - 1] == term;
        emit(pending ? SR_FLAT_SAME : SR_FLAT_ID, 0, pending ? id - 1 : id, nullptr);
        return true;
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
            emit(SR_FLAT_FUNCTION, frame.term->arity(), symbol(frame.term), frame.term);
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
            emit(positive ? SR_FLAT_POSITIVE : SR_FLAT_NEGATIVE, arity, literal->functor(), literal);
            return;
        }
        // Only a sort variable could tell that the default sort is left out.
        const TermList sort = sortOfEquation(literal);
        if (polymorphic || sort != defaultSort) {
            spellArgument(sort);
            arity++;
        }
        emit(positive ? SR_FLAT_EQUAL : SR_FLAT_UNEQUAL, arity, 0, literal);
    }

    /// SortHelper instantiates the symbol's type each time, which only a polymorphic symbol needs.
    TermList sortOfEquation(Literal *equation) {
        if (equation->isTwoVarEquality()) return equation->twoVarEqSort();
        Term *side = equation->nthArgument(equation->nthArgument(0)->isVar())->term();
        const unsigned functor = side->functor();
        if (functor >= resultSorts.size()) resultSorts.resize(functor + 1);
        if (resultSorts[functor]) return TermList(resultSorts[functor]);
        TermList sort = SortHelper::getResultSort(side);
        if (!side->numTypeArguments()) resultSorts[functor] = sort.term();
        return sort;
    }

    /// Vampire numbers functions and type constructors apart; satsr has one range for both.
    static uint32_t symbol(Term *term) { return 2 * term->functor() + term->isSort(); }

    void build() {
        if (ids.size() < sources.size()) ids.resize(sources.size());
        require(sr_make_flat(handle, {words.data(), words.size()}, ids.data()));
        for (size_t item = 0; item < sources.size(); item++) {
            if (!sources[item]) continue;
            slot(sources[item]) = ids[item];
            if (recording) name(sources[item]);
        }
        words.clear();
        sources.clear();
    }

    /// An overloaded name is refused for all its symbols but the first, which leaves those their numbers.
    void name(Term *term) {
        const unsigned functor = term->functor();
        if (term->isLiteral()) {
            if (functor) sr_name_predicate(handle, functor, env.signature->predicateName(functor).c_str());
        } else {
            const auto &text = term->isSort() ? env.signature->typeConName(functor) : term->functionName();
            sr_name_function(handle, symbol(term), text.c_str());
        }
    }

    sr_handle *const handle;
    const bool polymorphic;
    const bool recording = std::getenv("SATSR_DUMP") != nullptr;
    const TermList defaultSort = AtomicSort::defaultSort();
    Cache literals, terms, sorts;
    std::vector<Term *> resultSorts;
    /// The flat array being spelt, and for each item the term or literal that it builds, if any.
    std::vector<uint32_t> words, ids;
    std::vector<Term *> sources;
    std::vector<Frame> frames;
};

} // namespace Satsr

#endif
