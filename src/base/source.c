#include "base/source.h"

#include "base/ambiguity.h"

typedef struct {
    SxSpan span;
    char *unknown;
    char *guess;
    SxSpan ambiguous;
    char *readings[2];
} SxSourceErrorPrivate;

static void
sx_source_error_private_init(SxSourceErrorPrivate *self)
{
    *self = (SxSourceErrorPrivate){0};
}

static void
sx_source_error_private_copy(const SxSourceErrorPrivate *source, SxSourceErrorPrivate *copy)
{
    *copy = (SxSourceErrorPrivate){source->span,
                                   g_strdup(source->unknown),
                                   g_strdup(source->guess),
                                   source->ambiguous,
                                   {g_strdup(source->readings[0]), g_strdup(source->readings[1])}};
}

static void
sx_source_error_private_clear(SxSourceErrorPrivate *self)
{
    g_free(self->unknown);
    g_free(self->guess);
    g_free(self->readings[0]);
    g_free(self->readings[1]);
}

G_DEFINE_EXTENDED_ERROR(SxSourceError, sx_source_error)

void
sx_source_error_set_valist(GError **error, SxSourceErrorCode code, SxSpan span, const char *format,
                           va_list arguments)
{
    GError *created = g_error_new_valist(SX_SOURCE_ERROR, code, format, arguments);
    sx_source_error_get_private(created)->span = span;
    g_propagate_error(error, created);
}

void
sx_source_error_set(GError **error, SxSourceErrorCode code, SxSpan span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sx_source_error_set_valist(error, code, span, format, arguments);
    va_end(arguments);
}

SxSpan
sx_source_error_get_span(const GError *error)
{
    if (error->domain != SX_SOURCE_ERROR)
        return (SxSpan){0, 0};
    return sx_source_error_get_private(error)->span;
}

void
sx_source_error_set_names(GError **error, SxErrorNames names)
{
    if (!error)
        return;
    SxSourceErrorPrivate *self = sx_source_error_get_private(*error);
    g_free(self->unknown);
    g_free(self->guess);
    self->unknown = g_strdup(names.unknown);
    self->guess = g_strdup(names.guess);
}

SxErrorNames
sx_source_error_get_names(const GError *error)
{
    if (error->domain != SX_SOURCE_ERROR)
        return (SxErrorNames){0};
    const SxSourceErrorPrivate *self = sx_source_error_get_private(error);
    return (SxErrorNames){self->unknown, self->guess};
}

void
sx_source_error_set_ambiguity(GError **error, SxAmbiguity ambiguity)
{
    if (!error)
        return;
    SxSourceErrorPrivate *self = sx_source_error_get_private(*error);
    self->ambiguous = (SxSpan){ambiguity.start, ambiguity.end};
    for (gsize i = 0; i < G_N_ELEMENTS(self->readings); i++) {
        g_free(self->readings[i]);
        self->readings[i] = g_strdup(ambiguity.readings[i]);
    }
}

SxAmbiguity
sx_source_error_get_ambiguity(const GError *error)
{
    if (error->domain != SX_SOURCE_ERROR)
        return (SxAmbiguity){0};
    const SxSourceErrorPrivate *self = sx_source_error_get_private(error);
    return (SxAmbiguity){
        self->ambiguous.start, self->ambiguous.end, {self->readings[0], self->readings[1]}};
}

void
sx_source_locate(const char *text, guint offset, guint *line, guint *column)
{
    *line = 1;
    *column = 1;
    for (guint i = 0; i < offset && text[i]; i++) {
        gboolean starts_character = (text[i] & 0xc0) != 0x80;
        *line += text[i] == '\n';
        *column = text[i] == '\n' ? 1 : *column + starts_character;
    }
}

void
sx_source_error_add_place(GError **error, const char *file, const char *text)
{
    if (!error || !*error)
        return;
    if ((*error)->domain != SX_SOURCE_ERROR) {
        g_prefix_error(error, "%s: ", file);
        return;
    }

    guint line, column;
    sx_source_locate(text, sx_source_error_get_span(*error).start, &line, &column);
    g_prefix_error(error, "%s:%u:%u: ", file, line, column);
}
