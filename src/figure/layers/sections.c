#include "figure/layers/layers.h"

#include <glib/gi18n.h>

#define LEVEL_DIGITS 4

/* From this many hits on, they make a shape together and are drawn finer. */
#define CROWD 300
#define HIT_RADIUS 2.6
#define CROWDED_HIT_RADIUS 1.3

/* A rim of background colour separates a point from the orbit that runs through it. */
#define HIT_CLEARING 1.0

static void
draw_hits(SxScene *scene, const SxSectionMap *section)
{
    guint total = 0;

    for (guint i = 0; section && i < section->hits->len; i++)
        total += ((const SxSectionHits *)section->hits->pdata[i])->points->len;
    for (guint i = 0; section && i < section->hits->len; i++) {
        const SxSectionHits *hits = section->hits->pdata[i];
        SxStyle style = sx_style_hits(scene->theme, hits);

        if (hits->trajectory < 0) {
            sx_markers_draw(scene->canvas, &scene->frame, hits->points, style, scene->theme);
            continue;
        }
        if (total < CROWD)
            sx_frame_dots(&scene->frame, scene->canvas, hits->points, HIT_RADIUS + HIT_CLEARING,
                          scene->theme->paper);
        sx_frame_dots(&scene->frame, scene->canvas, hits->points,
                      total < CROWD ? HIT_RADIUS : CROWDED_HIT_RADIUS, style.line.color);
    }
}

/* The first hits in view of an orbit, or else of a cycle of that stability; or NULL. */
static const SxSectionHits *
find_shown(const SxScene *scene, const SxSectionMap *section, gboolean of_cycle, gboolean stable)
{
    for (guint i = 0; section && i < section->hits->len; i++) {
        const SxSectionHits *hits = section->hits->pdata[i];
        gboolean fits =
            of_cycle ? hits->trajectory < 0 && !hits->stable == !stable : hits->trajectory >= 0;

        if (fits && sx_frame_shows_points(&scene->frame, hits->points))
            return hits;
    }
    return NULL;
}

static void
describe_fixed_points(const SxScene *scene, const SxSectionMap *section, SxLegend *legend)
{
    for (int stable = TRUE; stable >= FALSE; stable--) {
        if (find_shown(scene, section, TRUE, stable))
            sx_legend_add(legend, sx_style_fixed_point(scene->theme, stable),
                          stable ? _("stable periodic point") : _("unstable periodic point"));
    }
}

/* Where the cut runs along an axis, it is seen edge on. */
static void
draw_cut(SxScene *scene, SxPoincareSection cut)
{
    const SxPlane *plane = &scene->portrait->plane;
    gboolean upright = plane->x.coordinate == cut.coordinate;
    double level = (upright ? plane->x.log : plane->y.log) ? log10(cut.level) : cut.level;

    if (!cut.formula && !cut.of_rate && (upright || plane->y.coordinate == cut.coordinate))
        sx_frame_rule(&scene->frame, scene->canvas, upright, level,
                      (SxStroke){sx_style_get(scene->theme, SX_STYLE_HIT).line.color, 0.7});
}

static void
draw_section(SxScene *scene)
{
    if (scene->portrait->section)
        draw_cut(scene, scene->portrait->section->cut);
    draw_hits(scene, scene->portrait->section);
}

static void
describe_section(const SxScene *scene, SxLegend *legend)
{
    static const char *const phrases[] = {N_("falls through %s = "), N_("crosses %s = "),
                                          N_("rises through %s = ")};
    static const char *const turn_phrases[] = {N_("peaks of %s"), N_("peaks and troughs of %s"),
                                               N_("troughs of %s")};
    const SxSectionMap *section = scene->portrait->section;

    if (find_shown(scene, section, FALSE, FALSE)) {
        SxText *text = sx_legend_add(legend, sx_style_get(scene->theme, SX_STYLE_HIT), "");
        const SxPoincareSection *cut = &section->cut;
        gboolean turns = cut->of_rate && cut->level == 0;

        if (cut->formula || (cut->of_rate && !turns))
            sx_text_add(text, SX_TEXT_PLAIN, _("on the section"));
        else
            sx_text_add_phrase(text, _((turns ? turn_phrases : phrases)[cut->sense + 1]),
                               sx_model_coordinate_name(&scene->document->model, cut->coordinate));
        if (!cut->formula && !cut->of_rate)
            sx_text_add_number(text, cut->level, LEVEL_DIGITS);
    }
    describe_fixed_points(scene, section, legend);
}

static void
draw_strobe(SxScene *scene)
{
    draw_hits(scene, scene->portrait->strobe);
}

static void
describe_strobe(const SxScene *scene, SxLegend *legend)
{
    if (find_shown(scene, scene->portrait->strobe, FALSE, FALSE))
        sx_legend_add(legend, sx_style_get(scene->theme, SX_STYLE_HIT), _("once a period"));
    describe_fixed_points(scene, scene->portrait->strobe, legend);
}

const SxLayerPainter sx_section_painter = {SX_LAYER_SECTION, draw_section, describe_section, 1};
const SxLayerPainter sx_strobe_painter = {SX_LAYER_STROBE, draw_strobe, describe_strobe};
