#include "lang/document.h"

#include "lang/parser/parser.h"

#include <string.h>

#define DEFAULT_TIME 100
#define DEFAULT_CAMERA ((SxCamera){-55, 22})

/* What a reference counts. */
typedef struct {
    SxDocument document;
    SxOutline outline;
    SxArena arena;
} Storage;

static void
mark_repeats(SxDefinition *definitions, guint count)
{
    for (guint i = 1; i < count; i++)
        definitions[i].repeats =
            definitions[i].body->span.start == definitions[i - 1].body->span.start;
}

static void
complete(Storage *storage, const char *text, const GString *about)
{
    SxDocument *self = &storage->document;

    self->text = sx_arena_copy_text(&storage->arena, text, strlen(text));
    if (about->len > 0)
        self->about = sx_arena_copy_text(&storage->arena, about->str, about->len);
    if (self->n_view_axes == 0) {
        self->n_view_axes = MIN(self->n_variables, 2);
        for (guint i = 0; i < self->n_view_axes; i++)
            self->view[i].coordinate = i;
    }
    for (guint i = 1; i < self->n_variables; i++)
        self->variables[i].repeats =
            self->variables[i].rate->span.start == self->variables[i - 1].rate->span.start;
    mark_repeats(self->quantities, self->n_quantities);
    mark_repeats(self->functions, self->n_functions);
    if (!self->has_horizon)
        self->horizon = self->time / 10;
    if (!self->has_diagram && self->n_parameters > 0)
        self->diagram.along = sx_document_slider_axis(self, 0);
    for (guint i = 0; !self->has_regimes && i < MIN(self->n_parameters, 2); i++)
        self->regimes[i] = sx_document_slider_axis(self, i);
}

static SxDocument *
parse(const char *text, gboolean in_overlay, GError **error)
{
    g_return_val_if_fail(text != NULL, NULL);

    Storage *storage = g_atomic_rc_box_new0(Storage);
    g_autoptr(SxDocument) self = &storage->document;
    self->time = DEFAULT_TIME;
    self->camera = DEFAULT_CAMERA;
    self->layers = sx_layer_defaults();

    g_auto(SxParser) parser = {0};
    if (!sx_parser_init(&parser, text, &storage->arena, error))
        return NULL;
    parser.document = self;
    parser.in_overlay = in_overlay;
    parser.outline = &storage->outline;
    if (!sx_parse_document(&parser))
        return NULL;

    complete(storage, text, parser.about);
    return g_steal_pointer(&self);
}

SxDocument *
sx_document_parse(const char *text, GError **error)
{
    return parse(text, FALSE, error);
}

SxDocument *
sx_document_parse_overlay(const char *text, GError **error)
{
    return parse(text, TRUE, error);
}

SxDocument *
sx_document_ref(SxDocument *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void
clear_storage(gpointer storage)
{
    sx_arena_clear(&((Storage *)storage)->arena);
}

void
sx_document_unref(SxDocument *self)
{
    g_atomic_rc_box_release_full(self, clear_storage);
}

const SxOutline *
sx_document_get_outline(const SxDocument *self)
{
    return &((const Storage *)self)->outline;
}

int
sx_document_find_coordinate(const SxDocument *self, const char *name)
{
    g_autofree char *normal = sx_name_normalize(name);
    for (guint i = 0; i < self->n_variables + self->n_quantities; i++) {
        if (g_str_equal(normal, sx_document_coordinate_name(self, i)))
            return (int)i;
    }
    return -1;
}

int
sx_document_find_parameter(const SxDocument *self, const char *name)
{
    g_autofree char *normal = sx_name_normalize(name);
    for (guint i = 0; i < self->n_parameters; i++) {
        if (g_str_equal(normal, self->parameters[i].name))
            return (int)i;
    }
    return -1;
}

int
sx_document_find_preset(const SxDocument *self, const char *name)
{
    for (guint i = 0; i < self->n_presets; i++) {
        if (g_str_equal(name, self->presets[i].name))
            return (int)i;
    }
    return -1;
}

const char *
sx_document_coordinate_name(const SxDocument *self, guint coordinate)
{
    g_return_val_if_fail(coordinate < self->n_variables + self->n_quantities, "");

    if (coordinate < self->n_variables)
        return self->variables[coordinate].name;
    return self->quantities[coordinate - self->n_variables].name;
}

const char *
sx_document_coordinate_label(const SxDocument *self, guint coordinate)
{
    return coordinate < self->n_variables ? self->variables[coordinate].label
                                          : self->quantities[coordinate - self->n_variables].label;
}

gboolean
sx_document_is_noisy(const SxDocument *self)
{
    return self->n_sources > 0 || self->n_transitions > 0 || self->n_jumps > 0;
}

SxParameterAxis
sx_document_slider_axis(const SxDocument *self, guint parameter)
{
    const SxParameter *slider = &self->parameters[parameter];
    return (SxParameterAxis){parameter, slider->log, FALSE, slider->range};
}

const double *
sx_data_set_get_column(const SxDataSet *self, int coordinate)
{
    for (guint i = 0; i < self->n_columns; i++) {
        if (self->columns[i].coordinate == coordinate)
            return self->columns[i].values;
    }
    return NULL;
}

const char *
sx_scheme_name(SxScheme scheme)
{
    static const char *const names[SX_N_SCHEMES] = {
        [SX_SCHEME_ADAPTIVE] = "adaptive",
        [SX_SCHEME_EULER] = "euler",
        [SX_SCHEME_RK4] = "rk4",
        [SX_SCHEME_MILSTEIN] = "milstein",
    };
    return names[scheme];
}

const char *
sx_sense_name(int sense)
{
    return sense > 0 ? "rising" : sense < 0 ? "falling" : "both";
}
