/* Where the commands that follow orbits begin. */
#pragma once

#include "lang/document.h"

/* Adds --from, which fills @from. */
void sx_start_add_option(GOptionContext *context, GStrv *from);

/* A new state: that of @from if it is not NULL, and else of the document's first orbit. */
double *sx_start_read(GStrv from, const SxDocument *document, GError **error);
