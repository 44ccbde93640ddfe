// satsr's id of each shared term, literal and sort that has been translated. Vampire never changes or frees those.
//
// A term's spare field holds the number of its entry, and the entry names the term in turn. So a value that Vampire has
// written is never taken for an id: the adapter then gives the field up for a hash table, as it does where there is no
// field. Vampire's own ids cannot serve, since they are neither dense nor unique under `--random_traversals`.

#ifndef SATSR_TERM_IDS_HPP
#define SATSR_TERM_IDS_HPP

#include <unordered_map>
#include <vector>

#include "SatsrCalls.hpp"
#include "SatsrVersion.hpp"

namespace Satsr {

class TermIds {
public:
    /// The number of a shared term's entry, or 0. Numbers count up from 1.
    uint32_t find(const Term *term) {
        if (usesField) [[likely]] {
            const uint32_t number = Version::spareField(term);
            if (!number || (number < entries.size() && entries[number].term == term)) [[likely]] return number;
        }
        return findInTable(term);
    }

    uint32_t id(uint32_t number) const { return entries[number].id; }

    void setId(uint32_t number, uint32_t id) { entries[number].id = id; }

    /// The number that the next entry gets.
    uint32_t next() const { return entries.size(); }

    /// For a term that `find` has not found.
    void add(Term *term, uint32_t id) {
        entries.push_back({term, id});
        link(term, next() - 1);
    }

    /// Drops the entries from this number on.
    void truncate(uint32_t number) {
        for (; next() > number; entries.pop_back()) link(entries.back().term, 0);
    }

private:
    struct [[gnu::packed]] Entry {
        Term *term;
        uint32_t id;
    };

    void link(Term *term, uint32_t number) {
        if (usesField) [[likely]] return Version::setSpareField(term, number);
        linkInTable(term, number);
    }

    [[gnu::noinline]] void linkInTable(const Term *term, uint32_t number) { table[term] = number; }

    [[gnu::noinline]] uint32_t findInTable(const Term *term) {
        if (usesField) giveUpField();
        const auto found = table.find(term);
        return found == table.end() ? 0 : found->second;
    }

    void giveUpField() {
        warn("this Vampire writes to maxRedLength, where the adapter has kept numbers so far. It now uses a table. If "
             "Vampire also reads that field, do not rely on this run");
        usesField = false;
        for (uint32_t number = 1; number < next(); number++) {
            Term *term = entries[number].term;
            if (Version::spareField(term) == number) Version::setSpareField(term, 0);
            linkInTable(term, number);
        }
    }

    bool usesField = Version::hasSpareField<>;
    std::vector<Entry> entries{Entry{}};
    std::unordered_map<const Term *, uint32_t> table;
};

} // namespace Satsr

#endif
