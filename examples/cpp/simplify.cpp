// The simplification step of a prover's loop: each new clause is simplified by the kept ones, and then simplifies them.
#include <cstdlib>
#include <deque>
#include <iostream>
#include <satsr.hpp>

namespace {

using Literals = std::vector<sr_literal>;

void must(satsr::Status status) {
    if (status) return;
    std::cerr << "satsr: " << status.message() << '\n';
    std::exit(EXIT_FAILURE);
}

template <class T> T must(satsr::Result<T> result) {
    must(satsr::Status(result));
    return *std::move(result);
}

} // namespace

int main() {
    satsr::Handle handle = must(satsr::Handle::make());
    satsr::Set kept = must(satsr::Set::make(handle, SR_FORWARD | SR_BACKWARD));
    satsr::Hits hits = must(satsr::Hits::make());

    std::deque<Literals> waiting;
    for (const char *text : {"p(X) | q(X)", "q(a) | p(a) | s", "~p(c) | q(c) | r", "~r"})
        waiting.push_back(must(handle.parse_clause(text)));

    for (std::uint64_t id = 1; !waiting.empty(); id++) {
        const Literals clause = std::move(waiting.front());
        waiting.pop_front();
        std::cout << id << ". " << must(handle.clause_to_text(clause));

        const sr_conclusion forward = must(kept.forward(clause));
        if (forward.verdict == SR_SUBSUMED) {
            std::cout << ": subsumed by " << forward.premise << '\n';
            continue;
        }
        if (forward.verdict == SR_RESOLVED) {
            std::cout << ": shortened by " << forward.premise << '\n';
            const satsr::Clause shorter = forward.clause;
            waiting.emplace_front(shorter.begin(), shorter.end());
            continue;
        }

        std::cout << ": kept";
        must(kept.backward(clause, hits));
        for (const sr_hit &hit : hits) {
            std::cout << (hit.verdict == SR_SUBSUMED ? ", subsumes " : ", shortens ") << hit.id;
            if (hit.verdict == SR_RESOLVED) {
                const satsr::Clause old = must(kept.clause(hit.id));
                Literals &shorter = waiting.emplace_back(old.begin(), old.end());
                shorter.erase(shorter.begin() + hit.position);
            }
            must(kept.remove(hit.id));
        }
        must(kept.insert(id, clause));
        std::cout << '\n';
    }
}
