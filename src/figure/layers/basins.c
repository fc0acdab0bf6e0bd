#include "figure/layers/layers.h"

#include <glib/gi18n.h>

#define STATE_DIGITS 3
#define PERIOD_DIGITS 4
#define MIN_LISTED_SHARE 0.001

/* A coordinate below this share of the box is given as 0. */
#define ROUNDING 1e-7

/* The legend gives the place of an equilibrium with up to this many variables. */
#define MAX_STATE_LENGTH 3

static void
draw_basins(SxScene *scene)
{
    const SxBasinMap *map = scene->portrait->basins;

    for (guint i = 0; map && i < map->basins->len; i++) {
        const SxBasin *basin = map->basins->pdata[i];

        sx_scene_draw_shape(scene, &basin->shape,
                            sx_style_basin(scene->theme, scene->portrait, basin));
    }
}

static void
add_state(SxText *text, const double *state, SxSystem *system)
{
    const SxRange *box = sx_system_get_box(system);

    for (guint i = 0; i < sx_system_get_dimension(system); i++) {
        double value = fabs(state[i]) < ROUNDING * (box[i].hi - box[i].lo) ? 0 : state[i];

        sx_text_add(text, SX_TEXT_PLAIN, i == 0 ? "(" : ", ");
        sx_text_add_number(text, value, STATE_DIGITS);
    }
    sx_text_add(text, SX_TEXT_PLAIN, ")");
}

static void
add_fate(SxText *text, const SxAttractor *attractor, SxSystem *system)
{
    static const char *const fates[] = {
        [SX_ATTRACTOR_EQUILIBRIUM] = N_("to an equilibrium"),
        [SX_ATTRACTOR_CYCLE] = N_("to a cycle"),
        [SX_ATTRACTOR_HETEROCLINIC] = N_("saddle loop"),
        [SX_ATTRACTOR_OTHER] = N_("keeps moving"),
        [SX_ATTRACTOR_EXTINCT] = N_("extinction"),
        [SX_ATTRACTOR_ESCAPED] = N_("escapes"),
        [SX_ATTRACTOR_UNDECIDED] = N_("undecided"),
    };
    const SxModel *model = sx_system_get_model(system);
    guint n = model->n_variables;

    if (attractor->kind == SX_ATTRACTOR_EQUILIBRIUM && !attractor->varies &&
        n <= MAX_STATE_LENGTH) {
        sx_text_add(text, SX_TEXT_PLAIN, _("to "));
        add_state(text, attractor->state, system);
        return;
    }
    if (attractor->cycle && !sx_system_is_autonomous(system)) {
        sx_text_add(text, SX_TEXT_PLAIN, _("to period "));
        sx_text_add_number(text, attractor->cycle->period, PERIOD_DIGITS);
        return;
    }
    sx_text_add(text, SX_TEXT_PLAIN, _(fates[attractor->kind]));
    for (guint i = 0, named = 0; attractor->kind == SX_ATTRACTOR_EXTINCT && i < n; i++) {
        if (attractor->absent[i])
            sx_text_add_phrase(text, named++ == 0 ? _(" of %s") : ", %s", model->variables[i].name);
    }
}

static void
describe_basins(const SxScene *scene, SxLegend *legend)
{
    const SxBasinMap *map = scene->portrait->basins;

    for (guint i = 0; map && i < map->basins->len; i++) {
        const SxBasin *basin = map->basins->pdata[i];

        if (basin->share >= MIN_LISTED_SHARE &&
            sx_frame_meets(&scene->frame, basin->shape.outline)) {
            SxText *text =
                sx_legend_add(legend, sx_style_basin(scene->theme, scene->portrait, basin), "");

            add_fate(text, basin->attractor, scene->portrait->system);
            sx_text_add_share(text, basin->share);
        }
    }
}

static SxStyle
persistence_style(const SxScene *scene)
{
    SxStyle style = sx_style_persistence(scene->theme);

    /* Beside other shadings, its edge is enough. */
    if (sx_scene_shows(scene, SX_LAYER_BASINS) ||
        (sx_scene_shows(scene, SX_LAYER_DENSITY) && sx_model_is_noisy(&scene->document->model)))
        style.fill.alpha = 0;
    return style;
}

static void
draw_persistence(SxScene *scene)
{
    if (scene->portrait->basins)
        sx_scene_draw_shape(scene, &scene->portrait->basins->persistence, persistence_style(scene));
}

/* It is listed even when it is empty, since its disappearance is a result. */
static void
describe_persistence(const SxScene *scene, SxLegend *legend)
{
    if (!scene->portrait->basins)
        return;
    sx_text_add_share(sx_legend_add(legend, persistence_style(scene), _("persists")),
                      scene->portrait->basins->persistent_share);
    if (sx_model_is_noisy(&scene->document->model))
        sx_legend_add(legend, (SxStyle){0}, _("(without noise)"));
}

const SxLayerPainter sx_basins_painter = {SX_LAYER_BASINS, draw_basins, describe_basins, 3};
const SxLayerPainter sx_persistence_painter = {SX_LAYER_PERSISTENCE, draw_persistence,
                                               describe_persistence, 1};
