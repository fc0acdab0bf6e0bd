#include "figure/layers/loci.h"

#include "figure/page/labels.h"

#include <glib/gi18n.h>

#define CROWDED 12.0

/* In the order of drawing. Where no attractor is
 * involved, a curve of equilibria is drawn faintly, and one of cycles is dashed. */
typedef enum {
    KIND_FAINT,
    KIND_BRANCH,
    KIND_FOLD,
    KIND_HOPF,
    KIND_SUBCRITICAL,
    KIND_CYCLE_BRANCH,
    KIND_CYCLE_FOLD,
    KIND_DOUBLING,
    KIND_TORUS,
    KIND_SADDLE_LOOP,
    KIND_HETEROCLINIC,
    KIND_SADDLE_NODE_LOOP,
    N_KINDS,
} Kind;

static const char *const names[N_KINDS] = {
    [KIND_FAINT] = N_("between unstable states"),
    [KIND_BRANCH] = N_("branch point"),
    [KIND_FOLD] = N_("fold"),
    [KIND_HOPF] = N_("Hopf point"),
    [KIND_SUBCRITICAL] = N_("subcritical Hopf point"),
    [KIND_CYCLE_BRANCH] = N_("invasion of a cycle"),
    [KIND_CYCLE_FOLD] = N_("fold of cycles"),
    [KIND_DOUBLING] = N_("period doubling"),
    [KIND_TORUS] = N_("torus point"),
    [KIND_SADDLE_LOOP] = N_("saddle loop"),
    [KIND_HETEROCLINIC] = N_("heteroclinic loop"),
    [KIND_SADDLE_NODE_LOOP] = N_("saddle-node on a cycle"),
};

/* Which stretches of a kind of curve are wanted. */
typedef enum {
    UNSTABLE = 1,
    ATTRACTING,
} Stretches;

static Kind
kind_of(const SxLocus *locus, const SxLocusSample *sample)
{
    static const Kind loops[] = {
        [SX_LOOP_SADDLE] = KIND_SADDLE_LOOP,
        [SX_LOOP_SADDLE_NODE] = KIND_SADDLE_NODE_LOOP,
        [SX_LOOP_HETEROCLINIC] = KIND_HETEROCLINIC,
    };

    if (!sample->attracting && sample->period == 0)
        return KIND_FAINT;
    switch (locus->type) {
    case SX_BIFURCATION_FOLD:
        return KIND_FOLD;
    case SX_BIFURCATION_HOPF:
        return sample->criticality == SX_CRITICALITY_SUBCRITICAL ? KIND_SUBCRITICAL : KIND_HOPF;
    case SX_BIFURCATION_CYCLE_FOLD:
        return KIND_CYCLE_FOLD;
    case SX_BIFURCATION_PERIOD_DOUBLING:
        return KIND_DOUBLING;
    case SX_BIFURCATION_TORUS:
        return KIND_TORUS;
    case SX_BIFURCATION_HOMOCLINIC:
        return loops[sample->loop];
    default:
        return sample->period > 0 ? KIND_CYCLE_BRANCH : KIND_BRANCH;
    }
}

static SxStroke
line_of(Kind kind, Stretches stretches, const SxTheme *theme)
{
    const SxStroke lines[N_KINDS] = {
        [KIND_FAINT] = {theme->faint_ink, 0.9, 1.5, 2.5},
        [KIND_BRANCH] = {theme->data[1], 1.3},
        [KIND_FOLD] = {theme->ink, 2.1},
        [KIND_HOPF] = {theme->alert, 2.1},
        [KIND_SUBCRITICAL] = {theme->alert, 2.1, 7, 4},
        [KIND_CYCLE_BRANCH] = {theme->overlays[0], 1.3},
        [KIND_CYCLE_FOLD] = {theme->overlays[1], 1.8},
        [KIND_DOUBLING] = {theme->variables[0], 1.8},
        [KIND_TORUS] = {theme->overlays[2], 1.8},
        [KIND_SADDLE_LOOP] = {theme->stable_manifold, 1.8},
        [KIND_HETEROCLINIC] = {theme->unstable_manifold, 1.8},
        [KIND_SADDLE_NODE_LOOP] = {theme->variables[1], 2.4},
    };

    if (kind != KIND_FAINT && stretches == UNSTABLE)
        return (SxStroke){lines[kind].color, 1.3, 4, 2.5};
    return lines[kind];
}

static SxPoint
place_of(const SxPlane *plane, const SxLocusSample *sample)
{
    return (SxPoint){plane->x.log ? log10(sample->values[0]) : sample->values[0],
                     plane->y.log ? log10(sample->values[1]) : sample->values[1]};
}

static GPtrArray *
curves_of(const SxBifurcationSet *set, const SxPlane *plane, Kind kind, Stretches stretches)
{
    GPtrArray *curves = sx_curves_new();

    for (guint i = 0; i < set->loci->len; i++) {
        const SxLocus *locus = set->loci->pdata[i];
        GArray *curve = NULL;

        for (guint k = 0; k < locus->samples->len; k++) {
            const SxLocusSample *sample = sx_locus_sample(locus, k);
            SxPoint point = place_of(plane, sample);
            gboolean goes_on = sx_point_is_finite(point) && kind_of(locus, sample) == kind &&
                               stretches == (sample->attracting ? ATTRACTING : UNSTABLE);

            if (!curve && goes_on)
                g_ptr_array_add(curves, curve = sx_curve_new());
            if (curve && sx_point_is_finite(point))
                g_array_append_val(curve, point);
            if (!goes_on)
                curve = NULL;
        }
    }
    return curves;
}

GPtrArray *
sx_loci_get_borders(const SxBifurcationSet *set, const SxPlane *plane)
{
    GPtrArray *borders = sx_curves_new();

    for (Kind kind = KIND_FAINT + 1; kind < N_KINDS; kind++)
        g_ptr_array_extend_and_steal(borders, curves_of(set, plane, kind, ATTRACTING));
    return borders;
}

/* Returns SxPoint: where the method gave up on a curve. */
static GArray *
find_failures(const SxBifurcationSet *set, const SxPlane *plane)
{
    GArray *points = sx_curve_new();

    for (guint end = 0; end < 2 * set->loci->len; end++) {
        const SxLocus *locus = set->loci->pdata[end / 2];
        SxPoint point =
            place_of(plane, sx_locus_sample(locus, end % 2 ? locus->samples->len - 1 : 0));

        if (sx_branch_end_is_failure(locus->ends[end % 2]))
            g_array_append_val(points, point);
    }
    return points;
}

void
sx_loci_describe(const SxBifurcationSet *set, const SxPlane *plane, const SxFrame *frame,
                 SxLegend *legend, const SxTheme *theme)
{
    g_autoptr(GArray) failures = find_failures(set, plane);
    guint listed = 0;

    for (Kind kind = KIND_BRANCH; kind <= N_KINDS; kind++) {
        for (Stretches stretches = ATTRACTING; stretches >= UNSTABLE; stretches--) {
            g_autoptr(GPtrArray) curves = curves_of(set, plane, kind % N_KINDS, stretches);
            const char *name = _(names[kind % N_KINDS]);
            /* Translators: %s is a kind of bifurcation, such as “saddle loop”. */
            g_autofree char *unstable = g_strdup_printf(_("%s, unstable"), name);

            if (sx_frame_shows(frame, curves))
                sx_legend_add(legend, (SxStyle){line_of(kind % N_KINDS, stretches, theme)},
                              stretches == UNSTABLE && kind < N_KINDS ? unstable : name);
        }
    }
    for (guint i = 0; i < set->codim2_points->len; i++) {
        const SxCodim2Point *codim2 = sx_bifurcation_set_point(set, i);
        SxPoint at = sx_frame_place(frame, place_of(plane, codim2->sample));

        if (sx_frame_holds(frame, at, 0) && !(listed & 1U << codim2->type)) {
            listed |= 1U << codim2->type;
            sx_legend_add_keyed(legend, (SxStyle){0}, sx_codim2_type_label(codim2->type),
                                theme->ink, sx_codim2_type_title(codim2->type));
        }
    }
    if (sx_frame_shows_points(frame, failures))
        sx_legend_add(legend, sx_style_get(theme, SX_STYLE_FAILURE), _("not followed further"));
    if (set->notes & SX_DIAGRAM_NOTE_INCOMPLETE)
        sx_legend_add(legend, (SxStyle){0}, _("(incomplete)"));
}

/* Whether a point of another type is so near that a label could be taken for either's. */
static gboolean
is_crowded(const SxBifurcationSet *set, const SxFrame *frame, const GArray *points, guint index)
{
    SxPoint own = sx_frame_place(frame, g_array_index(points, SxPoint, index));

    for (guint i = 0; i < points->len; i++) {
        SxPoint other = sx_frame_place(frame, g_array_index(points, SxPoint, i));

        if (sx_bifurcation_set_point(set, i)->type != sx_bifurcation_set_point(set, index)->type &&
            hypot(other.x - own.x, other.y - own.y) < CROWDED)
            return TRUE;
    }
    return FALSE;
}

void
sx_loci_draw(const SxBifurcationSet *set, const SxPlane *plane, const SxFrame *frame,
             const GArray *taken, SxCanvas *canvas, const SxTheme *theme)
{
    g_autoptr(SxLabels) labels = sx_labels_new(frame);
    g_autoptr(GArray) failures = find_failures(set, plane);
    g_autoptr(GArray) points = sx_curve_new();

    for (Kind kind = 0; kind < N_KINDS; kind++) {
        for (Stretches stretches = UNSTABLE; stretches <= ATTRACTING; stretches++) {
            g_autoptr(GPtrArray) curves = curves_of(set, plane, kind, stretches);

            sx_frame_stroke(frame, canvas, curves, line_of(kind, stretches, theme));
            sx_labels_avoid_curves(labels, curves);
        }
    }
    for (guint i = 0; i < set->codim2_points->len; i++) {
        SxPoint point = place_of(plane, sx_bifurcation_set_point(set, i)->sample);

        g_array_append_val(points, point);
        sx_labels_avoid_marker(labels, point);
    }
    for (guint i = 0; i < taken->len; i++)
        sx_labels_avoid_marker(labels, g_array_index(taken, SxPoint, i));
    sx_markers_draw(canvas, frame, failures, sx_style_get(theme, SX_STYLE_FAILURE), theme);
    sx_markers_draw(canvas, frame, points, (SxStyle){{theme->ink}, .marker = SX_MARKER_SPOT},
                    theme);
    for (guint i = 0; i < points->len; i++) {
        const char *label = sx_codim2_type_label(sx_bifurcation_set_point(set, i)->type);
        g_autoptr(SxText) text = sx_text_new_plain(SX_LABEL_SIZE, label);

        if (!is_crowded(set, frame, points, i))
            sx_labels_draw(labels, canvas, text, g_array_index(points, SxPoint, i), theme->ink);
    }
}

SxLociPick
sx_loci_pick(const SxBifurcationSet *set, const SxPlane *plane, SxPoint point, double reach)
{
    SxPoint pixel = sx_plane_to_pixel(plane, point);
    SxLociPick pick = {0};

    for (guint i = 0; i < set->codim2_points->len; i++) {
        const SxCodim2Point *codim2 = sx_bifurcation_set_point(set, i);
        double distance =
            sx_point_distance(pixel, sx_plane_to_pixel(plane, place_of(plane, codim2->sample)));

        if (distance < reach) {
            reach = distance;
            pick = (SxLociPick){sx_codim2_type_title(codim2->type), codim2};
        }
    }
    for (guint i = 0; i < set->loci->len && !pick.codim2; i++) {
        const SxLocus *locus = set->loci->pdata[i];

        for (guint k = 0; k + 1 < locus->samples->len; k++) {
            const SxLocusSample *sample = sx_locus_sample(locus, k);
            double distance = sx_point_distance_to_segment(
                pixel, sx_plane_to_pixel(plane, place_of(plane, sample)),
                sx_plane_to_pixel(plane, place_of(plane, sx_locus_sample(locus, k + 1))));

            if (distance < reach) {
                reach = distance;
                pick = (SxLociPick){_(names[kind_of(locus, sample)]), NULL, locus, sample};
            }
        }
    }
    return pick;
}
