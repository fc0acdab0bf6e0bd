#include "io/export/regime-table.h"

#include "base/number.h"

/* The last two columns. A description has commas, and so is quoted. */
static char *
format_area(const SxRegimeMap *map, guint area)
{
    g_autofree char *key = sx_regime_map_letter(area);
    g_autoptr(GString) description =
        g_string_new(g_array_index(map->areas, SxRegimeArea, area).description);

    g_string_replace(description, "\"", "\"\"", 0);
    return g_strdup_printf("%s,\"%s\"", key, description->str);
}

char *
sx_regime_table_format(const SxRegimeMap *map)
{
    const SxParameter *parameters = sx_system_get_model(map->system)->parameters;
    g_autoptr(GPtrArray) areas = g_ptr_array_new_with_free_func(g_free);
    GString *table = g_string_new(NULL);

    for (guint i = 0; i < map->areas->len; i++)
        g_ptr_array_add(areas, format_area(map, i));
    g_string_append_printf(table, "%s,%s,regime,description\n",
                           parameters[map->axes[0].parameter].name,
                           parameters[map->axes[1].parameter].name);
    for (guint row = 0; row < map->grid; row++) {
        for (guint column = 0; column < map->grid; column++) {
            guint area = map->cells[row * map->grid + column];

            g_string_append_printf(table, "%s,%s,%s\n",
                                   sx_number_format(sx_regime_map_value(map, 0, column + 0.5)).text,
                                   sx_number_format(sx_regime_map_value(map, 1, row + 0.5)).text,
                                   area < areas->len ? (const char *)areas->pdata[area] : ",");
        }
    }
    return g_string_free(table, FALSE);
}
