#include "io/encoding.h"

#include <string.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>

/* ICU's confidence in bytes that are valid in a Unicode encoding. Its statistical guesses among the
 * other encodings are not used, since a model has too few words for them. */
#define CONFIDENT 80

#define MAX_GROWTH 3 /* bytes of UTF-8 for one of the file's */

static const char *
detect(const char *data, int32_t size)
{
    UErrorCode status = U_ZERO_ERROR;
    UCharsetDetector *detector = ucsdet_open(&status);
    const char *encoding = "windows-1252";
    int32_t count = 0;

    ucsdet_setText(detector, data, size, &status);
    const UCharsetMatch **matches = ucsdet_detectAll(detector, &count, &status);
    while (count-- > 0) {
        const char *name = ucsdet_getName(matches[count], &status);

        if (g_str_has_prefix(name, "UTF-") &&
            ucsdet_getConfidence(matches[count], &status) >= CONFIDENT)
            encoding = name;
    }
    ucsdet_close(detector);
    return encoding;
}

/* Drops the byte-order mark and the end mark of DOS, and makes every line end a \n. */
static void
normalize(char *text)
{
    static const char mark[] = "\xef\xbb\xbf";
    const char *in = g_str_has_prefix(text, mark) ? text + strlen(mark) : text;
    char *out = text;

    for (; *in && !g_str_equal(in, "\x1a"); in++) {
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
}

char *
sx_encoding_decode(GBytes *bytes)
{
    gsize size;
    const char *data = g_bytes_get_data(bytes, &size);
    int32_t room = MAX_GROWTH * (int32_t)size + 1;
    g_autofree char *text = g_malloc0(room);
    UErrorCode status = U_ZERO_ERROR;

    if (size == 0)
        return g_steal_pointer(&text);

    int32_t length = ucnv_convert("UTF-8", detect(data, (int32_t)size), text, room, data,
                                  (int32_t)size, &status);
    if (U_FAILURE(status) || strlen(text) != (gsize)length)
        return NULL;
    normalize(text);
    return g_steal_pointer(&text);
}
