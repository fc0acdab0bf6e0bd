#include "io/export/json.h"

#include "base/number.h"

#include <math.h>

#define MAX_DEPTH 16
#define INDENT 2

typedef struct {
    char closer;
    SxJsonLayout layout;
    gboolean has_members;
} Container;

struct SxJson {
    GString *text;
    Container open[MAX_DEPTH];
    guint depth;
};

SxJson *
sx_json_new(void)
{
    SxJson *self = g_new0(SxJson, 1);

    self->text = g_string_new(NULL);
    return self;
}

void
sx_json_free(SxJson *self)
{
    g_string_free(self->text, TRUE);
    g_free(self);
}

static void
append_quoted(GString *text, const char *value)
{
    g_string_append_c(text, '"');
    for (const char *c = value; *c; c++) {
        if (*c == '"' || *c == '\\')
            g_string_append_printf(text, "\\%c", *c);
        else if (g_ascii_iscntrl(*c))
            g_string_append_printf(text, "\\u%04x", (guint)*c);
        else
            g_string_append_c(text, *c);
    }
    g_string_append_c(text, '"');
}

static void
break_line(SxJson *self)
{
    g_string_append_printf(self->text, "\n%*s", (int)self->depth * INDENT, "");
}

static void
begin_member(SxJson *self, const char *key)
{
    if (self->depth == 0)
        return;

    Container *parent = &self->open[self->depth - 1];
    if (parent->has_members)
        g_string_append(self->text, parent->layout == SX_JSON_INLINE ? ", " : ",");
    if (parent->layout == SX_JSON_BLOCK)
        break_line(self);
    parent->has_members = TRUE;

    if (key) {
        append_quoted(self->text, key);
        g_string_append(self->text, ": ");
    }
}

static void
begin_container(SxJson *self, const char *key, const char brackets[2], SxJsonLayout layout)
{
    g_return_if_fail(self->depth < MAX_DEPTH);

    if (self->depth > 0 && self->open[self->depth - 1].layout == SX_JSON_INLINE)
        layout = SX_JSON_INLINE;
    begin_member(self, key);
    g_string_append_c(self->text, brackets[0]);
    self->open[self->depth++] = (Container){.closer = brackets[1], .layout = layout};
}

void
sx_json_begin_object(SxJson *self, const char *key, SxJsonLayout layout)
{
    begin_container(self, key, "{}", layout);
}

void
sx_json_begin_list(SxJson *self, const char *key, SxJsonLayout layout)
{
    begin_container(self, key, "[]", layout);
}

void
sx_json_end(SxJson *self)
{
    g_return_if_fail(self->depth > 0);

    const Container *container = &self->open[--self->depth];
    if (container->has_members && container->layout == SX_JSON_BLOCK)
        break_line(self);
    g_string_append_c(self->text, container->closer);
    if (self->depth == 0)
        g_string_append_c(self->text, '\n');
}

void
sx_json_add_number(SxJson *self, const char *key, double value)
{
    begin_member(self, key);
    if (isfinite(value))
        g_string_append(self->text, sx_number_format(value).text);
    else
        g_string_append(self->text, "null");
}

void
sx_json_add_string(SxJson *self, const char *key, const char *value)
{
    begin_member(self, key);
    if (value)
        append_quoted(self->text, value);
    else
        g_string_append(self->text, "null");
}

void
sx_json_add_boolean(SxJson *self, const char *key, gboolean value)
{
    begin_member(self, key);
    g_string_append(self->text, value ? "true" : "false");
}

const char *
sx_json_get_text(const SxJson *self)
{
    g_return_val_if_fail(self->depth == 0, "");

    return self->text->str;
}
