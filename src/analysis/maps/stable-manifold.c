/* A fundamental domain beside the saddle is pulled back through the map again and again, so no
 * inverse is needed. Newton's method from scattered starts finds the preimages of a few points of a
 * piece, and each is continued along the piece until it folds or goes far outside the box. It
 * misses a preimage that covers none of those points, and all that is reached only by way of far
 * places. */
#include "analysis/maps/map-manifolds.h"
#include "analysis/maps/smooth-map.h"
#include "numerics/newton.h"
#include "numerics/vector.h"

#include <string.h>

/* In box widths. */
#define OFFSET 1e-4
#define LONGEST_CHORD 0.006
#define MARGIN 0.3
#define FAR_AWAY 3
#define MAX_LENGTH 16 /* near the box */
#define SHORT_PIECE 0.002
#define SAME_POINT 1e-7
#define JOINT 1e-5
#define CONVERGED 1e-7

#define LEAST_SHARE 1e-7 /* of a chord, as a step along it */
#define N_PROBES 5
#define N_GUESSES 10
#define MAX_WORK 1.5e5 /* evaluations */
#define QUICK_WORK 2.5e4

static const SxNewtonOptions searching = {30, 1e-11, 1e-9, 0.5, 0.9, 4};
static const SxNewtonOptions correcting = {6, 1e-9, 0, 0, 0.5, 1};

typedef struct {
    const SxSearch *search;
    guint n;
    SxSmoothMap *map;
    SxLu *lu;
    double *widths;
    double *target;
    double *trial;
    double work;
    double length;
    GQueue pieces; /* that are yet to be pulled back */
    GPtrArray *curves;
} Grower;

static guint
count_points(const Grower *self, const GArray *curve)
{
    return curve->len / self->n;
}

static double *
point_of(const Grower *self, const GArray *curve, guint index)
{
    return &g_array_index(curve, double, (gsize)index * self->n);
}

static gboolean
must_stop(const Grower *self)
{
    return self->length > MAX_LENGTH || self->work > (self->search->quick ? QUICK_WORK : MAX_WORK);
}

static gboolean
miss_target(const double *state, double *residuals, double *jacobian, gpointer data)
{
    Grower *self = data;

    self->work++;
    if (!sx_smooth_map_iterate(self->map, state, 1))
        return FALSE;
    sx_smooth_map_get_monodromy(self->map, jacobian);
    for (guint i = 0; i < self->n; i++)
        residuals[i] = sx_search_difference(self->search, i, self->target[i],
                                            sx_smooth_map_node(self->map, 1)[i]);
    return TRUE;
}

/* Moves the trial onto a preimage of the target. */
static gboolean
invert(Grower *self, const SxNewtonOptions *options)
{
    return sx_newton_solve_dense(options, miss_target, self, self->n, self->widths, self->lu,
                                 self->trial) &&
           sx_lu_rank(self->lu) == self->n;
}

/* Extends @sheet, whose last point is mapped to @from, until it is mapped to @to. */
static gboolean
follow_chord(Grower *self, const double *from, const double *to, GArray *sheet)
{
    for (double done = 0, share = 1; done < 1;) {
        const double *last = point_of(self, sheet, count_points(self, sheet) - 1);
        double excess = sx_map_manifold_excess(self->search, last);

        share = fmin(share, 1 - done);
        if (excess > FAR_AWAY || (share < LEAST_SHARE && share < 1 - done) || must_stop(self))
            return FALSE;
        for (guint i = 0; i < self->n; i++) {
            self->target[i] = from[i] + (done + share) * (to[i] - from[i]);
            self->trial[i] = last[i];
        }

        double move = invert(self, &correcting)
                          ? sx_search_distance(self->search, last, self->trial)
                          : INFINITY;
        double longest = LONGEST_CHORD + fmax(excess - MARGIN, 0) / 10;
        if (!(move <= longest)) {
            share *= fmax(0.8 * longest / move, 0.25);
            continue;
        }
        g_array_append_vals(sheet, self->trial, self->n);
        self->length += excess < MARGIN ? move : 0;
        done = share < 1 - done ? done + share : 1;
        share *= fmin(0.8 * longest / move, 2);
    }
    return TRUE;
}

static void
reverse(const Grower *self, GArray *curve)
{
    for (guint a = 0, b = count_points(self, curve) - 1; a < b; a++, b--)
        sx_vector_swap(self->n, point_of(self, curve, a), point_of(self, curve, b), 1);
}

/* The preimage of @piece through the trial, which is mapped to its point @index. */
static GArray *
follow_sheet(Grower *self, const GArray *piece, guint index)
{
    GArray *sheet =
        g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), self->trial, self->n);

    for (guint k = index; k > 0 && follow_chord(self, point_of(self, piece, k),
                                                point_of(self, piece, k - 1), sheet);)
        k--;
    reverse(self, sheet);
    for (guint k = index;
         k + 1 < count_points(self, piece) &&
         follow_chord(self, point_of(self, piece, k), point_of(self, piece, k + 1), sheet);)
        k++;
    return sheet;
}

static gboolean
is_on_sheet(const Grower *self, const GList *sheets, const double *state)
{
    for (; sheets; sheets = sheets->next) {
        for (guint k = 0; k < count_points(self, sheets->data); k++) {
            if (sx_search_is_near(self->search, point_of(self, sheets->data, k), state, SAME_POINT))
                return TRUE;
        }
    }
    return FALSE;
}

static double
measure(const Grower *self, const GArray *piece)
{
    double length = 0;

    for (guint k = 1; k < count_points(self, piece); k++)
        length += sx_search_distance(self->search, point_of(self, piece, k - 1),
                                     point_of(self, piece, k));
    return length;
}

/* Takes @piece. It goes on from the latest curve that ends where it begins. */
static void
add_piece(Grower *self, GArray *piece)
{
    g_queue_push_tail(&self->pieces, piece);
    for (guint k = self->curves->len; k-- > 0;) {
        GArray *curve = self->curves->pdata[k];

        if (sx_search_is_near(self->search, point_of(self, curve, count_points(self, curve) - 1),
                              point_of(self, piece, 0), JOINT)) {
            g_array_append_vals(curve, piece->data, piece->len);
            return;
        }
    }
    g_ptr_array_add(self->curves, g_array_copy(piece));
}

/* The first guess is the point itself, which serves while a piece is short and moves little. */
static void
pull_back(Grower *self, const GArray *piece)
{
    g_autoptr(GList) sheets = NULL;
    guint last = count_points(self, piece) - 1;
    gboolean is_short = measure(self, piece) < SHORT_PIECE;
    guint n_probes = is_short ? 1 : MIN(N_PROBES, last + 1);

    for (guint probe = 0; probe < n_probes; probe++) {
        guint index = probe * last / MAX(n_probes - 1, 1);

        for (guint guess = 0; guess <= N_GUESSES && !must_stop(self); guess++) {
            memcpy(self->target, point_of(self, piece, index), self->n * sizeof(double));
            memcpy(self->trial, self->target, self->n * sizeof(double));
            if (guess > 0)
                sx_search_scatter(self->search, guess, self->trial);
            if (invert(self, &searching) &&
                sx_map_manifold_excess(self->search, self->trial) < FAR_AWAY &&
                !is_on_sheet(self, sheets, self->trial))
                sheets = g_list_append(sheets, follow_sheet(self, piece, index));
            if (is_short && sheets)
                break;
        }
    }
    for (GList *each = sheets; each; each = each->next) {
        if (measure(self, each->data) > CONVERGED)
            add_piece(self, each->data);
        else
            g_array_unref(each->data);
    }
}

GPtrArray *
sx_map_stable_manifold_grow(const SxSearch *search, const SxEquilibrium *saddle)
{
    g_auto(SxArena) arena = {0};
    guint n = saddle->dimension, index = saddle->n_eigenvalues - 1;
    double multiplier = creal(saddle->eigenvalues[index]);
    Grower self = {
        search,
        n,
        sx_smooth_map_of_system(&arena, search->system),
        sx_arena_own(&arena, sx_lu_new(n), sx_lu_free),
        sx_arena_new(&arena, double, n),
        sx_arena_new(&arena, double, n),
        sx_arena_new(&arena, double, n),
        .curves = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
    };

    for (guint i = 0; i < n; i++)
        self.widths[i] = sx_search_width(search, i);

    /* With a negative multiplier the preimages alternate, and one side gives both. */
    for (int side = 1; side >= (multiplier < 0 ? 1 : -1); side -= 2) {
        GArray *domain = g_array_new(FALSE, FALSE, sizeof(double));
        double distances[] = {OFFSET * multiplier * (multiplier < 0 ? multiplier : 1), OFFSET};

        for (guint end = 0; end < 2; end++) {
            sx_map_manifold_leave_saddle(search, saddle, index, side * distances[end], self.trial);
            g_array_append_vals(domain, self.trial, n);
        }
        add_piece(&self, domain);
    }
    while (self.pieces.length > 0) {
        g_autoptr(GArray) piece = g_queue_pop_head(&self.pieces);

        if (!sx_search_is_cancelled(search))
            pull_back(&self, piece);
    }
    return self.curves;
}
