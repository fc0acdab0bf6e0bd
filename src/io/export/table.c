#include "io/export/table.h"

#include "base/number.h"

#include <math.h>

void
sx_table_append_number(GString *table, double value)
{
    g_string_append_printf(table, ",%s", isfinite(value) ? sx_number_format(value).text : "");
}
