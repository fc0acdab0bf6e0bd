/* The words that can come next while a document is typed. */
#pragma once

#include "lang/document.h"

typedef enum {
    SX_WORD_VARIABLE,
    SX_WORD_PARAMETER,
    SX_WORD_QUANTITY, /* or a state of the environment */
    SX_WORD_FUNCTION,
    SX_WORD_STATEMENT,
    SX_WORD_KEYWORD, /* within a statement, such as `below` or a layer */
} SxWordKind;

typedef struct {
    const char *word;
    SxWordKind kind;
    const char *hint; /* a label or a translated phrase; NULL if none */
} SxCompletion;

/* An array of SxCompletion, the likeliest kinds first. @before is the line up to the word that is
 * being typed. @document is the last good one, or NULL; it owns the names. */
GArray *sx_completion_list(const SxDocument *document, const char *before);
