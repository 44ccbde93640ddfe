/* E's Makefile names this file and satsr_translator.c, whatever the version of satsr. Each file below also compiles
 * alone. README.md says what they do. */

#include "satsr_backward.c"
#include "satsr_comparison.c"
#include "satsr_condensation.c"
#include "satsr_forward.c"
#include "satsr_heap.c"
#include "satsr_ids.c"
#include "satsr_library.c"
#include "satsr_matching.c"
#include "satsr_mirror.c"
#include "satsr_screen.c"
#include "satsr_search.c"
#include "satsr_sieve.c"
#include "satsr_units.c"
