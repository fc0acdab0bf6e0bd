#include "target.h"

#include "io/encoding.h"

#include <string.h>

char *
sx_fuzz_decode(const guint8 *data, gsize size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    return sx_encoding_decode(bytes);
}

void
sx_fuzz_check_error(const GError *error, const char *text)
{
    SxSpan span = sx_source_error_get_span(error);
    g_assert_cmpuint(error->domain, ==, SX_SOURCE_ERROR);
    g_assert_true(g_utf8_validate(error->message, -1, NULL));
    g_assert_null(strchr(error->message, '\n'));
    g_assert_cmpuint(span.start, <=, span.end);
    g_assert_cmpuint(span.end, <=, strlen(text));
    g_assert_true(g_utf8_validate_len(text, span.start, NULL));
    g_assert_true(g_utf8_validate_len(text, span.end, NULL));
}
