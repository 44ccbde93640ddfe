% Satisfiable, but only if sorts are kept apart: there is one switch, and there are two lamps.
tff(switch_type, type, switch: $tType).
tff(lamp_type, type, lamp: $tType).
tff(main_type, type, main: switch).
tff(hall_type, type, hall: lamp).
tff(porch_type, type, porch: lamp).
tff(on_type, type, on: switch > $o).
tff(stuck_type, type, stuck: switch > $o).
tff(lights_type, type, lights: (switch * lamp) > $o).
tff(one_switch, axiom, ![S: switch, T: switch]: S = T).
tff(two_lamps, axiom, hall != porch).
tff(on_or_stuck, axiom, ![S: switch]: (on(S) | stuck(S))).
tff(stuck_on, axiom, ![S: switch]: (stuck(S) => on(S))).
tff(wired, axiom, ![S: switch, L: lamp]: (on(S) => lights(S, L))).
