set(SOURCES
    Lib/Timer.cpp
)
