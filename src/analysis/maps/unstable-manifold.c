/* A fundamental domain, the short segment from a point beside the saddle to its image, is iterated
 * again and again. Wherever the image has stretched or bent, new points of the first segment are
 * carried forward to fill the gap. It ends at a set length, so a tangle is shown only in part. */
#include "analysis/maps/map-manifolds.h"
#include "model/tape/evaluator.h"

/* In box widths. */
#define OFFSET 1e-6 /* of the first segment's outer end */
#define LONGEST_CHORD 0.01
#define FLATNESS 5e-5
#define MARGIN 0.3
#define FAR_AWAY 30
#define MAX_LENGTH 8 /* of a branch, near the box */
#define CONVERGED 1e-6

#define MAX_HALVINGS 24
#define MAX_WORK 4e5 /* evaluations, for a branch */
#define QUICK_WORK 6e4

typedef struct {
    const SxSearch *search;
    const SxEquilibrium *saddle;
    SxEvaluator *images;
    guint n;
    guint stride;   /* the steps from one domain to the next: 2 if the multiplier is negative */
    double factor;  /* by which those stretch */
    double offset;  /* with the sign of the branch */
    guint steps;    /* from the first domain to the present one */
    GArray *domain; /* nodes: the place in the first domain, from 0 to 1, and then the state */
    double work;
    double length;
    GPtrArray *curves;
    GArray *curve; /* the one being drawn, or NULL */
} Branch;

static void
advance(Branch *self, double *state, guint steps)
{
    for (guint k = 0; k < steps; k++)
        sx_evaluator_at(self->images, 0, state, state);
    self->work += steps;
}

static void
make_node(Branch *self, double place, double *node)
{
    node[0] = place;
    sx_map_manifold_leave_saddle(self->search, self->saddle, 0,
                                 self->offset * pow(self->factor, place - 1), node + 1);
    advance(self, node + 1, self->steps);
}

static gboolean
must_stop(const Branch *self)
{
    return self->length > MAX_LENGTH || self->work > (self->search->quick ? QUICK_WORK : MAX_WORK);
}

static void
keep(Branch *self, const double *node, gboolean joined)
{
    gboolean shown = sx_map_manifold_excess(self->search, node + 1) < FAR_AWAY;

    g_array_append_vals(self->domain, node, self->n + 1);
    if (!shown || !joined)
        self->curve = NULL;
    if (!shown)
        return;
    if (!self->curve)
        g_ptr_array_add(self->curves, self->curve = g_array_new(FALSE, FALSE, sizeof(double)));
    else if (sx_search_excess(self->search, node + 1) < MARGIN)
        self->length +=
            sx_search_distance(self->search, node + 1,
                               &g_array_index(self->curve, double, self->curve->len - self->n));
    g_array_append_vals(self->curve, node + 1, self->n);
}

static double
measure_bend(const Branch *self, const double *a, const double *middle, const double *b)
{
    double along = 0, chord = 0, square = 0;

    for (guint i = 0; i < self->n; i++) {
        double width = sx_search_width(self->search, i);
        double p = (middle[i] - a[i]) / width, q = (b[i] - a[i]) / width;

        along += p * q;
        chord += q * q;
        square += p * p;
    }
    along = CLAMP(along, 0, chord);
    return chord > 0 ? sqrt(fmax(square - along * along / chord, 0)) : sqrt(square);
}

/* Adds the nodes after @a, up to @b. A gap that no halving closes is a jump of the map. */
static void
fill(Branch *self, const double *a, const double *b, guint halvings)
{
    double excess = fmin(sx_map_manifold_excess(self->search, a + 1),
                         sx_map_manifold_excess(self->search, b + 1));
    double chord = sx_search_distance(self->search, a + 1, b + 1);
    gboolean is_short = chord <= LONGEST_CHORD + fmax(excess - MARGIN, 0) / 4;

    if (excess >= FAR_AWAY || halvings == 0 || must_stop(self) ||
        (is_short && (excess > MARGIN || chord < 4 * FLATNESS))) {
        keep(self, b, is_short && !must_stop(self));
        return;
    }

    g_autofree double *middle = g_new0(double, self->n + 1);
    make_node(self, (a[0] + b[0]) / 2, middle);
    if (is_short && measure_bend(self, a + 1, middle + 1, b + 1) < FLATNESS) {
        keep(self, b, TRUE);
        return;
    }
    fill(self, a, middle, halvings - 1);
    fill(self, middle, b, halvings - 1);
}

/* Returns whether there is more to see. */
static gboolean
iterate_domain(Branch *self)
{
    g_autoptr(GArray) images = self->domain;
    double *nodes = &g_array_index(images, double, 0);
    guint size = self->n + 1;
    double extent = 0, nearest = INFINITY;

    self->steps += self->stride;
    self->domain = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint k = 0; k < images->len; k += size) {
        advance(self, nodes + k + 1, self->stride);
        extent = fmax(extent, sx_search_distance(self->search, nodes + 1, nodes + k + 1));
        nearest = fmin(nearest, sx_map_manifold_excess(self->search, nodes + k + 1));
    }
    keep(self, nodes, TRUE);
    for (guint k = size; k < images->len && !must_stop(self); k += size)
        fill(self, nodes + k - size, nodes + k, MAX_HALVINGS);

    gboolean has_left =
        !sx_search_is_near(self->search, nodes + 1, self->saddle->state, LONGEST_CHORD);
    return nearest < FAR_AWAY && !(has_left && extent < CONVERGED) && !must_stop(self);
}

GPtrArray *
sx_map_unstable_manifold_grow(const SxSearch *search, const SxEquilibrium *saddle)
{
    GPtrArray *curves = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autoptr(SxEvaluator) images = sx_evaluator_new(search->system, SX_FORMULA_MAP, 1);
    g_autofree double *node = g_new0(double, saddle->dimension + 1);
    double multiplier = creal(saddle->eigenvalues[0]);
    guint stride = multiplier < 0 ? 2 : 1;

    for (int side = 1; side >= -1 && isfinite(multiplier); side -= 2) {
        Branch self = {search,          saddle,
                       images,          saddle->dimension,
                       stride,          pow(multiplier, stride),
                       side * OFFSET,   .domain = g_array_new(FALSE, FALSE, sizeof(double)),
                       .curves = curves};

        for (guint end = 0; end < 2; end++) {
            make_node(&self, end, node);
            keep(&self, node, TRUE);
        }
        while (iterate_domain(&self) && !sx_search_is_cancelled(search))
            continue;
        g_array_unref(self.domain);
    }
    return curves;
}
