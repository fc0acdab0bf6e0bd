#include "lang/value.h"

#include "lang/parser/parser.h"

gboolean
sx_value_parse(const char *text, double *value, GError **error)
{
    g_auto(SxArena) arena = {0};
    g_auto(SxParser) parser = {0};
    double parsed;

    if (!sx_parser_init(&parser, text, &arena, error) || !sx_parser_read_line(&parser) ||
        !sx_parse_constant(&parser, &parsed, NULL) || !sx_parser_expect_end(&parser) ||
        !sx_parser_read_line(&parser) || !sx_parser_expect_end(&parser))
        return FALSE;
    *value = parsed;
    return TRUE;
}
