#include "lang/document.h"

#include "analysis/ranges/auto-range.h"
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
complete_panels(SxDocument *self)
{
    const SxModel *model = &self->model;
    SxPortraitPanel *portrait = self->portrait;

    if (portrait->n_view_axes == 0) {
        portrait->n_view_axes = MIN(model->n_variables, 2);
        for (guint i = 0; i < portrait->n_view_axes; i++)
            portrait->view[i].coordinate = i;
    }
    if (!portrait->has_horizon)
        portrait->horizon = self->study.time / 10;
    if (!self->diagram->written && model->n_parameters > 0)
        self->diagram->along = sx_model_slider_axis(model, 0);
    for (guint i = 0; !self->regimes->written && i < MIN(model->n_parameters, 2); i++)
        self->regimes->axes[i] = sx_model_slider_axis(model, i);
}

static void
complete(Storage *storage, const char *text, const GString *about)
{
    SxDocument *self = &storage->document;
    SxModel *model = &self->model;

    self->text = sx_arena_copy_text(&storage->arena, text, strlen(text));
    if (about->len > 0)
        self->about = sx_arena_copy_text(&storage->arena, about->str, about->len);
    for (guint i = 1; i < model->n_variables; i++)
        model->variables[i].repeats =
            model->variables[i].rate->span.start == model->variables[i - 1].rate->span.start;
    mark_repeats(model->quantities, model->n_quantities);
    mark_repeats(model->functions, model->n_functions);

    complete_panels(self);
    self->study.n_preferred = MIN(self->portrait->n_view_axes, 2);
    for (guint i = 0; i < self->study.n_preferred; i++)
        self->study.preferred[i] = self->portrait->view[i].coordinate;
}

void
sx_document_set_panels(SxDocument *self, SxPanel panels[SX_N_PANEL_KINDS])
{
    self->panels = panels;
    self->n_panels = SX_N_PANEL_KINDS;
    for (SxPanelKind kind = 0; kind < SX_N_PANEL_KINDS; kind++)
        panels[kind].kind = kind;
    self->portrait = &panels[SX_PANEL_PORTRAIT].portrait;
    self->series = &panels[SX_PANEL_SERIES].series;
    self->diagram = &panels[SX_PANEL_DIAGRAM].diagram;
    self->regimes = &panels[SX_PANEL_REGIMES].regimes;
}

static SxDocument *
parse(const char *text, gboolean in_overlay, GError **error)
{
    g_return_val_if_fail(text != NULL, NULL);

    Storage *storage = g_atomic_rc_box_new0(Storage);
    g_autoptr(SxDocument) self = &storage->document;
    sx_document_set_panels(self, sx_arena_new(&storage->arena, SxPanel, SX_N_PANEL_KINDS));
    self->study.time = DEFAULT_TIME;
    self->portrait->camera = DEFAULT_CAMERA;
    self->portrait->layers = sx_layer_defaults();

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

static SxBinding *
new_binding(SxDocument *self)
{
    return sx_binding_new(&self->model, &self->study, sx_document_ref(self),
                          (GDestroyNotify)sx_document_unref);
}

SxSystem *
sx_document_compile(SxDocument *self, GError **error)
{
    g_autoptr(SxBinding) binding = new_binding(self);
    return sx_system_new(binding, error);
}

SxSystem *
sx_document_compile_like(SxDocument *self, const SxSystem *like, GError **error)
{
    g_autoptr(SxBinding) binding = new_binding(self);
    return sx_system_new_like(binding, like, error);
}

SxSystem *
sx_document_compile_with_auto_range(SxDocument *self, GError **error)
{
    g_autoptr(SxSystem) system = sx_document_compile(self, error);
    return system ? sx_auto_range_apply(system) : NULL;
}

SxDocument *
sx_document_of(const SxSystem *system)
{
    return sx_binding_get_owner(sx_system_get_binding(system));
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
    for (guint i = 0; i < self->model.n_variables + self->model.n_quantities; i++) {
        if (g_str_equal(normal, sx_model_coordinate_name(&self->model, i)))
            return (int)i;
    }
    return -1;
}

int
sx_document_find_parameter(const SxDocument *self, const char *name)
{
    g_autofree char *normal = sx_name_normalize(name);
    for (guint i = 0; i < self->model.n_parameters; i++) {
        if (g_str_equal(normal, self->model.parameters[i].name))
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
