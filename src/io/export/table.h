/* What the CSV tables share. */
#pragma once

#include <glib.h>

/* A comma and the number. What has no value, such as an equilibrium's period, is left empty. */
void sx_table_append_number(GString *table, double value);
