/* Where the commands that follow orbits begin. */
#pragma once

#include "lang/document.h"

/* The highest number of a noisy path. Sums of two are still exact in JSON. */
#define SX_START_MAX_PATH 1000000000000000

/* Adds --from, which fills @from. */
void sx_start_add_option(GOptionContext *context, GStrv *from);

/* A new state: that of @from if it is not NULL, and else of the document's first orbit. */
double *sx_start_read(GStrv from, const SxDocument *document, GError **error);
