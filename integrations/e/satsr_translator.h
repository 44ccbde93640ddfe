/* Turns E's clauses into satsr's. */

#ifndef SATSR_TRANSLATOR_H
#define SATSR_TRANSLATOR_H

#include <ccl_clauses.h>

#include "satsr.h"

typedef struct satsr_translator satsr_translator;

/* Ends E with the library's message, unless all is well. */
void SatsrRequire(sr_status status);

satsr_translator *SatsrTranslatorAlloc(sr_handle *handle);
void SatsrTranslatorFree(satsr_translator *translator);

/* The clause in its present order of literals. The array is valid until the next call. */
sr_clause SatsrTranslate(satsr_translator *translator, Clause_p clause);

/* Frees the terms that no stored clause needs, if enough have gathered. Earlier translations are void afterwards. */
void SatsrCollectIfDue(satsr_translator *translator);

#endif
