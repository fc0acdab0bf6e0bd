/* `table`: a function that is interpolated between values from a formula or a file. */
#pragma once

#include "io/import/xppaut/node.h"

struct SxXppTable {
    guint count;
    SxRange range;
    double *values;     /* NULL while it has the symbol's formula instead */
    const char *option; /* how the document interpolates it */
};

/* From the rest of its line, after the name. */
void sx_xpp_read_table(SxXppImporter *self, SxXppSymbol *symbol, const SxXppLine *line,
                       const char *rest);

double sx_xpp_table_knot(const SxXppTable *table, guint index);

/* Value number @index of a resolved table, with the file's parameters. */
double sx_xpp_table_value(SxXppImporter *self, const SxXppSymbol *symbol, guint index);

void sx_xpp_print_table(const SxXppSymbol *symbol, GString *out);
