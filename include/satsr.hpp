// satsr for C++17: owners for the objects of satsr.h, and their functions as methods. MIT OR Apache-2.0.
//
// satsr.h documents each function, and its constants and plain structs are used as they are.
//  - A call that can fail returns a Status, or a Result that also holds the answer.
//  - Nothing throws, except that the methods that return a std::vector or std::string allocate it as usual. Each has
//    an overload that takes the caller's buffer.
//  - Owners move and do not copy. An empty one stands for NULL.
#ifndef SATSR_HPP
#define SATSR_HPP

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "satsr.h"

namespace satsr {

class [[nodiscard]] Status {
  public:
    constexpr Status(sr_status code) noexcept : code_(code) {}

    constexpr sr_status code() const noexcept { return code_; }
    constexpr bool ok() const noexcept { return code_ == SR_OK; }
    constexpr explicit operator bool() const noexcept { return ok(); }
    // The cause of a failure, or "". Read it on the thread that failed, before that thread's next error.
    const char *message() const noexcept { return ok() ? "" : sr_last_error(); }

  private:
    sr_status code_;
};

// A status and, if that is ok(), an answer.
template <class T> class [[nodiscard]] Result : public Status {
  public:
    Result(Status status, T value) noexcept : Status(status), value_(std::move(value)) {}

    T &operator*() & noexcept { return *operator->(); }
    const T &operator*() const & noexcept { return *operator->(); }
    // By value, so that `for (auto x : *make())` does not outlive what it reads.
    T operator*() && noexcept { return std::move(*operator->()); }
    T *operator->() noexcept {
        assert(ok());
        return &value_;
    }
    const T *operator->() const noexcept {
        assert(ok());
        return &value_;
    }

  private:
    T value_;
};

// A view of an array that someone else owns. One made from a braced list only lasts for the call that it is passed to.
template <class T> class Span {
    template <class Array>
    using IfArray = std::enable_if_t<std::is_convertible_v<decltype(std::data(std::declval<Array &>())), T *>>;

  public:
    constexpr Span() noexcept = default;
    constexpr Span(T *data, std::size_t size) noexcept : data_(data), size_(size) {}
    constexpr Span(std::initializer_list<std::remove_const_t<T>> list) noexcept : Span(list.begin(), list.size()) {}
    template <class Array, class = IfArray<Array>>
    constexpr Span(Array &&array) noexcept : Span(std::data(array), std::size(array)) {}

    constexpr T *data() const noexcept { return data_; }
    constexpr std::size_t size() const noexcept { return size_; }
    constexpr bool empty() const noexcept { return size_ == 0; }
    constexpr T *begin() const noexcept { return data_; }
    constexpr T *end() const noexcept { return data_ + size_; }
    constexpr T &operator[](std::size_t index) const noexcept { return data_[index]; }

  private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

struct Flat;

// A view of literals, which converts from and to sr_clause.
struct Clause : Span<const sr_literal> {
    using Span::Span;
    constexpr Clause() noexcept = default;
    constexpr Clause(sr_clause clause) noexcept : Span(clause.literals, clause.length) {}
    Clause(Flat) = delete;
    constexpr operator sr_clause() const noexcept { return {data(), size()}; }
};

// A view of the words of a flat clause, which converts from and to sr_flat.
struct Flat : Span<const std::uint32_t> {
    using Span::Span;
    constexpr Flat() noexcept = default;
    constexpr Flat(sr_flat flat) noexcept : Span(flat.words, flat.length) {}
    Flat(Clause) = delete;
    constexpr operator sr_flat() const noexcept { return {data(), size()}; }
};

// One of SR_*_SIDE, or both, or 0, for each literal of a clause. An empty one allows all.
using Sides = Span<const sr_sides>;

// The first word of an item of a flat clause, from one of SR_FLAT_*.
constexpr std::uint32_t flat_operation(std::uint32_t kind, std::uint32_t arity = 0) noexcept {
    return kind | arity << SR_FLAT_ARITY_SHIFT;
}

inline Span<const sr_binding> bindings(const sr_witness &witness) noexcept {
    return {witness.bindings, witness.binding_count};
}
inline Span<const sr_placement> placements(const sr_witness &witness) noexcept {
    return {witness.placements, witness.placement_count};
}
inline Span<const std::uint32_t> kept(const sr_condensation &condensation) noexcept {
    return {condensation.kept, condensation.clause.length};
}
inline Span<const std::uint32_t> path(const sr_rewrite &rewrite) noexcept {
    return {rewrite.path, rewrite.path_length};
}
inline Span<const std::uint64_t> values(sr_numbers numbers) noexcept { return {numbers.values, numbers.count}; }

inline const char *version() noexcept { return sr_version(); }

namespace detail {

// Calls a C function whose last parameter takes a `Raw`, and gives that as a `T`.
template <class T, class Raw = T, class Function, class... Arguments>
Result<T> answer(Function function, Arguments... arguments) noexcept {
    Raw raw{};
    const sr_status status = function(arguments..., &raw);
    return {status, T(raw)};
}

// Has `fill(buffer, capacity, size)` write an array, and once more if the first guess at its size is too small.
template <class Array, class Fill> Result<Array> filled(Fill fill) {
    Array array(64, 0);
    for (;;) {
        std::size_t size = 0;
        const sr_status status = fill(array.data(), array.size(), size);
        if (status != SR_OK && status != SR_ERROR_CAPACITY) return {status, Array()};
        array.resize(size);
        if (status == SR_OK) return {status, std::move(array)};
    }
}

template <class Function, class Subject>
Result<std::string> text_of(Function function, const sr_handle *handle, Subject subject) {
    auto text = filled<std::string>([&](char *buffer, std::size_t capacity, std::size_t &size) {
        return function(handle, subject, buffer, capacity, &size);
    });
    if (text) text->pop_back(); // the final NUL
    return text;
}

// The same for a function that points an sr_clause or sr_flat at the buffer.
template <class View, class Function, class Subject>
Result<std::vector<std::uint32_t>> words_of(Function function, sr_handle *handle, Subject subject) {
    return filled<std::vector<std::uint32_t>>([&](std::uint32_t *buffer, std::size_t capacity, std::size_t &size) {
        View view{};
        const sr_status status = function(handle, subject, buffer, capacity, &view);
        size = view.length;
        return status;
    });
}

// The C form of the sides of a clause. The C API cannot check their number, so this asserts it.
inline const sr_sides *sides_of([[maybe_unused]] Clause clause, Sides sides) noexcept {
    assert(sides.empty() || sides.size() == clause.size());
    return sides.empty() ? nullptr : sides.data();
}

template <class T, auto Free> class Owner {
  public:
    Owner() noexcept = default;
    // Takes over an object from the C API.
    explicit Owner(T *raw) noexcept : raw_(raw) {}

    T *get() const noexcept { return raw_.get(); }
    // Leaves the object for the caller to free.
    [[nodiscard]] T *release() noexcept { return raw_.release(); }
    explicit operator bool() const noexcept { return raw_ != nullptr; }

  private:
    struct Deleter {
        void operator()(T *raw) const noexcept { Free(raw); }
    };
    std::unique_ptr<T, Deleter> raw_;
};

} // namespace detail

class Query : public detail::Owner<sr_query, sr_query_free> {
  public:
    using Owner::Owner;
    static Result<Query> make() noexcept { return detail::answer<Query, sr_query *>(sr_query_new); }

    Status use_rule(sr_rule rule, std::uint32_t position = 0) noexcept {
        return sr_query_use_rule(get(), rule, position);
    }
    Status exclude(std::uint64_t id) noexcept { return sr_query_exclude(get(), id); }
    Status exclude_none() noexcept { return sr_query_exclude_none(get()); }
    Status use_hit_limit(std::size_t hits) noexcept { return sr_query_use_hit_limit(get(), hits); }
    Status use_filter(sr_filter filter, void *context) noexcept { return sr_query_use_filter(get(), filter, context); }
    // Lets the function object `filter(id, verdict, position)` veto stored clauses. The query refers to it, so it must
    // outlive its use. An exception that leaves it ends the program, since none may pass through the library.
    template <class Filter> Status use_filter(Filter &filter) noexcept {
        const auto call = [](void *context, std::uint64_t id, sr_verdict verdict, std::uint32_t position) noexcept {
            return static_cast<bool>((*static_cast<Filter *>(context))(id, verdict, position));
        };
        return use_filter(call, const_cast<std::remove_const_t<Filter> *>(std::addressof(filter)));
    }
    template <class Filter> Status use_filter(const Filter &&filter) = delete;

    Status use_chooser(sr_chooser chooser, void *context) noexcept {
        return sr_query_use_chooser(get(), chooser, context);
    }
    // Lets the function object `chooser(const sr_rewrite &)` accept or reject candidates, on the terms of use_filter.
    template <class Chooser> Status use_chooser(Chooser &chooser) noexcept {
        const auto call = [](void *context, const sr_rewrite *candidate) noexcept {
            return static_cast<bool>((*static_cast<Chooser *>(context))(*candidate));
        };
        return use_chooser(call, const_cast<std::remove_const_t<Chooser> *>(std::addressof(chooser)));
    }
    template <class Chooser> Status use_chooser(const Chooser &&chooser) = delete;

    Status use_scoped_chooser(sr_scoped_chooser chooser, void *context) noexcept {
        return sr_query_use_scoped_chooser(get(), chooser, context);
    }
    // The same for a function object that returns an sr_choice.
    template <class Chooser> Status use_scoped_chooser(Chooser &chooser) noexcept {
        const auto call = [](void *context, const sr_rewrite *candidate) noexcept {
            return static_cast<sr_choice>((*static_cast<Chooser *>(context))(*candidate));
        };
        return use_scoped_chooser(call, const_cast<std::remove_const_t<Chooser> *>(std::addressof(chooser)));
    }
    template <class Chooser> Status use_scoped_chooser(const Chooser &&chooser) = delete;
};

// The answer of subsumption demodulation, as a range of sr_rewrite. Those may grow, so they are no array.
class Rewrites : public detail::Owner<sr_rewrites, sr_rewrites_free> {
  public:
    class Iterator {
      public:
        Iterator(const sr_rewrites *rewrites, std::size_t index) noexcept : rewrites_(rewrites), index_(index) {}
        const sr_rewrite &operator*() const noexcept { return *sr_rewrites_get(rewrites_, index_); }
        Iterator &operator++() noexcept { return ++index_, *this; }
        bool operator==(const Iterator &other) const noexcept { return index_ == other.index_; }
        bool operator!=(const Iterator &other) const noexcept { return index_ != other.index_; }

      private:
        const sr_rewrites *rewrites_;
        std::size_t index_;
    };

    using Owner::Owner;
    static Result<Rewrites> make() noexcept { return detail::answer<Rewrites, sr_rewrites *>(sr_rewrites_new); }

    bool complete() const noexcept { return sr_rewrites_complete(get()); }
    std::size_t size() const noexcept { return sr_rewrites_count(get()); }
    bool empty() const noexcept { return size() == 0; }
    Iterator begin() const noexcept { return {get(), 0}; }
    Iterator end() const noexcept { return {get(), size()}; }
    const sr_rewrite &operator[](std::size_t index) const noexcept { return *Iterator(get(), index); }
};

class Handle : public detail::Owner<sr_handle, sr_handle_free> {
  public:
    using Owner::Owner;
    static Result<Handle> make() noexcept { return detail::answer<Handle, sr_handle *>(sr_handle_new); }

    // Options and upkeep.

    Status use_engine(sr_engine engine) noexcept { return sr_use_engine(get(), engine); }
    Status use_budget(std::uint64_t steps) noexcept { return sr_use_budget(get(), steps); }
    Status use_vectors(sr_vectors vectors) noexcept { return sr_use_vectors(get(), vectors); }
    Status use_shared_match_set(bool shared) noexcept { return sr_use_shared_match_set(get(), shared); }
    void cancel() noexcept { sr_cancel(get()); }
    void resume() noexcept { sr_resume(get()); }
    Status collect(Span<const std::uint32_t> keep = {}) noexcept { return sr_collect(get(), keep.data(), keep.size()); }
    Result<std::uint64_t> statistic(sr_statistic which) const noexcept {
        return detail::answer<std::uint64_t>(sr_get_statistic, get(), which);
    }
    Status record_start(const char *path) noexcept { return sr_record_start(get(), path); }
    Status record_stop() noexcept { return sr_record_stop(get()); }
    Status record_status() const noexcept { return sr_record_status(get()); }

    // Terms, literals and clauses.

    Status declare_symmetric(std::uint32_t predicate) noexcept { return sr_declare_symmetric(get(), predicate); }
    Status declare_sort(std::uint32_t symbol, sr_term sort) noexcept { return sr_declare_sort(get(), symbol, sort); }
    Status declare_binder(std::uint32_t symbol, std::size_t arity, std::size_t argument) noexcept {
        return sr_declare_binder(get(), symbol, arity, argument);
    }
    Status declare_index(std::uint32_t symbol, std::size_t arity, std::uint32_t index) noexcept {
        return sr_declare_index(get(), symbol, arity, index);
    }
    Status declare_application(std::uint32_t symbol, std::size_t arity) noexcept {
        return sr_declare_application(get(), symbol, arity);
    }
    Result<sr_term> make_variable(std::uint32_t number) noexcept {
        return detail::answer<sr_term>(sr_make_variable, get(), number);
    }
    Result<sr_term> make_function(std::uint32_t symbol, Span<const sr_term> arguments = {}) noexcept {
        return detail::answer<sr_term>(sr_make_function, get(), symbol, arguments.data(), arguments.size());
    }
    Result<sr_literal> make_literal(bool positive, std::uint32_t predicate,
                                    Span<const sr_term> arguments = {}) noexcept {
        return detail::answer<sr_literal>(sr_make_literal, get(), positive, predicate, arguments.data(),
                                          arguments.size());
    }
    Result<sr_literal> make_equality(bool positive, sr_term left, sr_term right, sr_term sort = SR_NO_SORT) noexcept {
        return detail::answer<sr_literal>(sr_make_equality, get(), positive, left, right, sort);
    }
    Result<sr_literal> make_complement(sr_literal literal) const noexcept {
        return detail::answer<sr_literal>(sr_make_complement, get(), literal);
    }
    // `out_ids` has room for `flat.size() / 2` ids.
    Status make_flat(Flat flat, std::uint32_t *out_ids) noexcept { return sr_make_flat(get(), flat, out_ids); }
    Result<Clause> make_clause(Flat flat, Span<sr_literal> buffer) noexcept {
        return detail::answer<Clause, sr_clause>(sr_make_clause, get(), flat, buffer.data(), buffer.size());
    }
    Result<std::vector<sr_literal>> make_clause(Flat flat) {
        return detail::words_of<sr_clause>(sr_make_clause, get(), flat);
    }
    Result<sr_node> node(std::uint32_t id) const noexcept { return detail::answer<sr_node>(sr_get_node, get(), id); }
    Result<sr_term> argument(std::uint32_t id, std::uint32_t position) const noexcept {
        return detail::answer<sr_term>(sr_get_argument, get(), id, position);
    }
    Result<Flat> clause_to_flat(Clause clause, Span<std::uint32_t> buffer) const noexcept {
        return detail::answer<Flat, sr_flat>(sr_clause_to_flat, get(), clause, buffer.data(), buffer.size());
    }
    Result<std::vector<std::uint32_t>> clause_to_flat(Clause clause) const {
        return detail::words_of<sr_flat>(sr_clause_to_flat, get(), clause);
    }

    // Text.

    Status name_function(std::uint32_t symbol, const char *name) noexcept {
        return sr_name_function(get(), symbol, name);
    }
    Status name_predicate(std::uint32_t predicate, const char *name) noexcept {
        return sr_name_predicate(get(), predicate, name);
    }
    Result<Clause> parse_clause(const char *text, Span<sr_literal> buffer) noexcept {
        return detail::answer<Clause, sr_clause>(sr_parse_clause, get(), text, buffer.data(), buffer.size());
    }
    Result<std::vector<sr_literal>> parse_clause(const char *text) {
        return detail::words_of<sr_clause>(sr_parse_clause, get(), text);
    }
    Status clause_to_text(Clause clause, Span<char> buffer, std::size_t *out_size = nullptr) const noexcept {
        return sr_clause_to_text(get(), clause, buffer.data(), buffer.size(), out_size);
    }
    Result<std::string> clause_to_text(Clause clause) const {
        return detail::text_of(sr_clause_to_text, get(), clause);
    }
    Status term_to_text(sr_term term, Span<char> buffer, std::size_t *out_size = nullptr) const noexcept {
        return sr_term_to_text(get(), term, buffer.data(), buffer.size(), out_size);
    }
    Result<std::string> term_to_text(sr_term term) const { return detail::text_of(sr_term_to_text, get(), term); }

    // What the side premise does to the main premise.

    Result<sr_conclusion> check(Clause side, Clause main) const noexcept {
        return detail::answer<sr_conclusion>(sr_check, get(), side, main);
    }
    Result<sr_conclusion> check_subsumption(Clause side, Clause main) const noexcept {
        return detail::answer<sr_conclusion>(sr_check_subsumption, get(), side, main);
    }
    Result<sr_conclusion> check_set_subsumption(Clause side, Clause main) const noexcept {
        return detail::answer<sr_conclusion>(sr_check_set_subsumption, get(), side, main);
    }
    Result<sr_conclusion> check_resolution(Clause side, Clause main) const noexcept {
        return detail::answer<sr_conclusion>(sr_check_resolution, get(), side, main);
    }
    Result<sr_conclusion> check_resolution_at(Clause side, Clause main, std::uint32_t position) const noexcept {
        return detail::answer<sr_conclusion>(sr_check_resolution_at, get(), side, main, position);
    }
    Result<sr_witness> witness(Clause side, Clause main, sr_verdict verdict, std::uint32_t position) const noexcept {
        return detail::answer<sr_witness>(sr_get_witness, get(), side, main, verdict, position);
    }
    Result<sr_witness> rule_witness(Clause side, Clause main, sr_rule rule, std::uint32_t position = 0) const noexcept {
        return detail::answer<sr_witness>(sr_get_rule_witness, get(), side, main, rule, position);
    }

    // Condensation and subsumption demodulation.

    Result<sr_condensation> condense(Clause clause) const noexcept {
        return detail::answer<sr_condensation>(sr_condense, get(), clause);
    }
    Status demodulate(Clause side, Sides sides, Clause main, Rewrites &rewrites,
                      const Query &query = Query()) const noexcept {
        return sr_demodulate(get(), side, detail::sides_of(side, sides), main, query.get(), rewrites.get());
    }
    Result<Clause> apply_rewrite(Clause side, Clause main, const sr_rewrite &rewrite,
                                 Span<sr_literal> buffer) noexcept {
        return detail::answer<Clause, sr_clause>(sr_apply_rewrite, get(), side, main, &rewrite, buffer.data(),
                                                 buffer.size());
    }
    Result<std::vector<sr_literal>> apply_rewrite(Clause side, Clause main, const sr_rewrite &rewrite) {
        std::vector<sr_literal> conclusion(main.size());
        const Status status = apply_rewrite(side, main, rewrite, conclusion);
        return {status, std::move(conclusion)};
    }
};

// The answer to a backward query, as a range of sr_hit.
class Hits : public detail::Owner<sr_hits, sr_hits_free> {
  public:
    using Owner::Owner;
    static Result<Hits> make() noexcept { return detail::answer<Hits, sr_hits *>(sr_hits_new); }

    bool complete() const noexcept { return sr_hits_complete(get()); }
    const sr_hit *data() const noexcept { return sr_hits_array(get()); }
    std::size_t size() const noexcept { return sr_hits_count(get()); }
    bool empty() const noexcept { return size() == 0; }
    const sr_hit *begin() const noexcept { return data(); }
    const sr_hit *end() const noexcept { return data() + size(); }
    const sr_hit &operator[](std::size_t index) const noexcept { return data()[index]; }
};

// It may outlive its handle. Destroying it during one of its own calls, as from a filter, leaks it.
class Set : public detail::Owner<sr_set, sr_set_free> {
  public:
    using Owner::Owner;
    static Result<Set> make(Handle &handle, sr_directions directions) noexcept {
        return detail::answer<Set, sr_set *>(sr_set_new, handle.get(), directions);
    }

    Status insert(std::uint64_t id, Clause clause) noexcept { return sr_set_insert(get(), id, clause); }
    Status insert_flat(std::uint64_t id, Flat flat) noexcept { return sr_set_insert_flat(get(), id, flat); }
    Status insert_demodulator(std::uint64_t id, Clause clause, Sides sides) noexcept {
        return sr_set_insert_demodulator(get(), id, clause, detail::sides_of(clause, sides));
    }
    Status remove(std::uint64_t id) noexcept { return sr_set_remove(get(), id); }
    Result<Clause> clause(std::uint64_t id) const noexcept {
        return detail::answer<Clause, sr_clause>(sr_set_get, get(), id);
    }
    Result<std::size_t> size() const noexcept { return detail::answer<std::size_t>(sr_set_size, get()); }
    Result<std::size_t> bytes() const noexcept { return detail::answer<std::size_t>(sr_set_bytes, get()); }

    Result<sr_conclusion> forward(Clause clause, const Query &query = Query()) const noexcept {
        return detail::answer<sr_conclusion>(sr_set_forward, get(), clause, query.get());
    }
    Result<sr_conclusion> forward_flat(Flat flat, const Query &query = Query()) const noexcept {
        return detail::answer<sr_conclusion>(sr_set_forward_flat, get(), flat, query.get());
    }
    Status backward(Clause clause, Hits &hits, const Query &query = Query()) const noexcept {
        return sr_set_backward(get(), clause, query.get(), hits.get());
    }
    Status backward_flat(Flat flat, Hits &hits, const Query &query = Query()) const noexcept {
        return sr_set_backward_flat(get(), flat, query.get(), hits.get());
    }
    Status demodulate_forward(Clause main, Rewrites &rewrites, const Query &query = Query()) const noexcept {
        return sr_set_demodulate_forward(get(), main, query.get(), rewrites.get());
    }
    Status demodulate_backward(Clause side, Sides sides, Rewrites &rewrites,
                               const Query &query = Query()) const noexcept {
        return sr_set_demodulate_backward(get(), side, detail::sides_of(side, sides), query.get(), rewrites.get());
    }
};

class Dump : public detail::Owner<sr_dump, sr_dump_free> {
  public:
    using Owner::Owner;
    static Result<Dump> open(Handle &handle, const char *path) noexcept {
        return detail::answer<Dump, sr_dump *>(sr_dump_open, handle.get(), path);
    }

    // nullptr at the end.
    Result<const sr_statement *> next() noexcept { return detail::answer<const sr_statement *>(sr_dump_next, get()); }
    const char *warning() const noexcept { return sr_dump_warning(get()); }
};

} // namespace satsr

#endif // SATSR_HPP
