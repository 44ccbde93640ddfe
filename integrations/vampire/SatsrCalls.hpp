// What becomes of satsr's statuses and objects in Vampire.

#ifndef SATSR_CALLS_HPP
#define SATSR_CALLS_HPP

#include <iostream>
#include <memory>
#include <new>
#include <string>
#include <utility>

#include "Lib/Exception.hpp"

#include "satsr.h"

namespace Satsr {

inline void warn(const std::string &text) { std::cerr << "satsr: warning: " + text + "\n"; }

inline void require(sr_status status) {
    if (status == SR_OK) return;
    if (status == SR_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    INVALID_OPERATION(std::string("satsr: ") + sr_last_error());
}

/// Says once why satsr cannot take a clause. Vampire's own engines answer the queries that involve it.
inline void passOver(const char *cause) {
    static bool warned = false;
    if (!std::exchange(warned, true)) warn(std::string("some clauses are left to Vampire: ") + cause);
}

/// Like `require`, but false for a clause that satsr cannot take.
inline bool accepted(sr_status status) {
    if (status == SR_OK) [[likely]] return true;
    if (status != SR_ERROR_LIMIT && status != SR_ERROR_ARITY) require(status);
    passOver(sr_last_error());
    return false;
}

template <class Object, class Result = void> using Owned = std::unique_ptr<Object, Result (*)(Object *)>;

template <class Object, class Result, class Create, class... Arguments>
Owned<Object, Result> own(Result (*release)(Object *), Create create, Arguments... arguments) {
    Object *object = nullptr;
    require(create(arguments..., &object));
    return {object, release};
}

} // namespace Satsr

#endif
