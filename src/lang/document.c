#include "lang/document.h"

#include "analysis/ranges/auto-range.h"
#include "lang/document-private.h"
#include "lang/parser/lexer.h"

#define DEFAULT_TIME 100
#define DEFAULT_CAMERA ((SxCamera){-55, 22})

SxDocument *
sx_document_new(void)
{
    SxDocumentStorage *storage = g_atomic_rc_box_new0(SxDocumentStorage);
    SxDocument *self = &storage->document;

    sx_document_set_panels(self, sx_arena_new(&storage->arena, SxPanel, SX_N_PANEL_KINDS));
    self->study.time = DEFAULT_TIME;
    self->portrait->camera = DEFAULT_CAMERA;
    self->portrait->layers = sx_layer_defaults();
    return self;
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
    self->returns = &panels[SX_PANEL_RETURNS].returns;
}

static void
clear_storage(gpointer storage)
{
    sx_arena_clear(&((SxDocumentStorage *)storage)->arena);
}

SX_DEFINE_COUNTED(SxDocument, sx_document, clear_storage)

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
    return system ? sx_system_with_auto_range(system) : NULL;
}

SxDocument *
sx_document_of(const SxSystem *system)
{
    return sx_binding_get_owner(sx_system_get_binding(system));
}

const SxOutline *
sx_document_get_outline(const SxDocument *self)
{
    return &((const SxDocumentStorage *)self)->outline;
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

const SxRange *
sx_document_find_limit(const SxDocument *self, int coordinate)
{
    for (guint i = self->n_limits; i > 0; i--) {
        if (self->limits[i - 1].coordinate == coordinate)
            return &self->limits[i - 1].range;
    }
    return NULL;
}

SxStyleRule
sx_document_find_style(const SxDocument *self, SxStyleTarget target, SxStyleRule below)
{
    SxStyleRule sum = below;

    sum.target = target;
    for (guint i = 0; i < self->n_styles; i++) {
        const SxStyleRule *rule = &self->styles[i];

        if (rule->target.layer != target.layer || rule->target.index != target.index)
            continue;
        sum.has_color |= rule->has_color;
        sum.rgb = rule->has_color ? rule->rgb : sum.rgb;
        sum.width = rule->width > 0 ? rule->width : sum.width;
        sum.dash = rule->dash != SX_DASH_USUAL ? rule->dash : sum.dash;
    }
    return sum;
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

SxLayerSet
sx_document_get_meaningless_layers(const SxDocument *self)
{
    if (self->model.is_map)
        return sx_layer_set_of_flows();
    return sx_model_has_delays(&self->model) ? sx_layer_set_without_past() : (SxLayerSet){{0}};
}

SxLayerSet
sx_document_get_layers(const SxDocument *self)
{
    return sx_layer_set_difference(self->portrait->layers,
                                   sx_document_get_meaningless_layers(self));
}
