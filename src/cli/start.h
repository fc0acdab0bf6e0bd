/* Where the commands that follow orbits begin. */
#pragma once

#include "lang/document.h"

/* The highest number of a noisy path. Sums of two are still exact in JSON. */
#define SX_START_MAX_PATH 1000000000000000

/* The SxOption for --from, which fills the member `from` of @Options. */
#define SX_START_OPTION(Options)                                                                   \
    {                                                                                              \
        "from", SX_OPTION_TEXTS, offsetof(Options, from),                                          \
            N_("Start here; a variable left out starts at 0"), "x=1,y=2"                           \
    }

/* A new state: that of @from if it is not NULL, and else of the document's first orbit. */
double *sx_start_read(GStrv from, const SxDocument *document, GError **error);
