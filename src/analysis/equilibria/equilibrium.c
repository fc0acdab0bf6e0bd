#include "analysis/equilibria/equilibrium.h"

#include <glib/gi18n.h>

#define NEUTRAL 1e-10 /* the real part of an imaginary eigenvalue, as a share of its size */

static const struct {
    const char *name;
    const char *title;
} types[] = {
    [SX_EQUILIBRIUM_NON_ISOLATED] = {"non-isolated", N_("Non-isolated equilibria")},
    [SX_EQUILIBRIUM_DEGENERATE] = {"degenerate", N_("Degenerate equilibrium")},
    [SX_EQUILIBRIUM_SADDLE] = {"saddle", N_("Saddle")},
    [SX_EQUILIBRIUM_CENTER] = {"center", N_("Center")},
    [SX_EQUILIBRIUM_STABLE_FOCUS] = {"stable focus", N_("Stable focus")},
    [SX_EQUILIBRIUM_UNSTABLE_FOCUS] = {"unstable focus", N_("Unstable focus")},
    [SX_EQUILIBRIUM_STABLE_NODE] = {"stable node", N_("Stable node")},
    [SX_EQUILIBRIUM_UNSTABLE_NODE] = {"unstable node", N_("Unstable node")},
    [SX_EQUILIBRIUM_STABLE_PSEUDO] = {"stable pseudo-equilibrium", N_("Stable pseudo-equilibrium")},
    [SX_EQUILIBRIUM_UNSTABLE_PSEUDO] = {"unstable pseudo-equilibrium",
                                        N_("Unstable pseudo-equilibrium")},
};

const char *
sx_equilibrium_type_name(SxEquilibriumType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return types[type].name;
}

const char *
sx_equilibrium_type_title(SxEquilibriumType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return _(types[type].title);
}

GPtrArray *
sx_equilibria_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)sx_equilibrium_free);
}

GPtrArray *
sx_equilibria_copy(const GPtrArray *equilibria)
{
    GPtrArray *copies = sx_equilibria_new();

    for (guint k = 0; k < equilibria->len; k++) {
        SxEquilibrium *copy = g_memdup2(equilibria->pdata[k], sizeof *copy);
        gsize n = copy->dimension, room = MAX(n, copy->n_eigenvalues);

        copy->state = g_memdup2(copy->state, n * sizeof(double));
        copy->eigenvalues = g_memdup2(copy->eigenvalues, room * sizeof(double complex));
        copy->eigenvectors = g_memdup2(copy->eigenvectors, room * n * sizeof(double complex));
        copy->curves = copy->curves ? g_ptr_array_ref(copy->curves) : NULL;
        g_ptr_array_add(copies, copy);
    }
    return copies;
}

SxEquilibrium *
sx_equilibrium_new(guint dimension, const double *state)
{
    SxEquilibrium *self = g_new0(SxEquilibrium, 1);
    self->dimension = dimension;
    self->state = g_memdup2(state, dimension * sizeof(double));
    sx_equilibrium_resize(self, dimension);
    return self;
}

void
sx_equilibrium_resize(SxEquilibrium *self, guint count)
{
    gsize room = MAX(count, self->dimension);

    g_free(self->eigenvalues);
    g_free(self->eigenvectors);
    self->n_eigenvalues = count;
    self->eigenvalues = g_new0(double complex, room);
    self->eigenvectors = g_new0(double complex, room * self->dimension);
}

void
sx_equilibrium_free(SxEquilibrium *self)
{
    g_free(self->state);
    g_free(self->eigenvalues);
    g_free(self->eigenvectors);
    g_clear_pointer(&self->curves, g_ptr_array_unref);
    g_free(self);
}

gboolean
sx_equilibrium_is_stable(const SxEquilibrium *self)
{
    return self->type == SX_EQUILIBRIUM_STABLE_FOCUS || self->type == SX_EQUILIBRIUM_STABLE_NODE ||
           self->type == SX_EQUILIBRIUM_STABLE_PSEUDO;
}

double
sx_equilibrium_growth_rate(const SxEquilibrium *self, guint index)
{
    return self->of_map ? log(cabs(self->eigenvalues[index])) : creal(self->eigenvalues[index]);
}

static int
growth_sign(const SxEquilibrium *self, guint index)
{
    double threshold = self->of_map ? NEUTRAL : NEUTRAL * fabs(cimag(self->eigenvalues[index]));
    double rate = sx_equilibrium_growth_rate(self, index);

    return (rate > threshold) - (rate < -threshold);
}

guint
sx_equilibrium_n_growing(const SxEquilibrium *equilibrium, int direction)
{
    guint count = 0;
    for (guint k = 0; k < equilibrium->n_eigenvalues; k++)
        count += growth_sign(equilibrium, k) == direction;
    return count;
}

gboolean
sx_equilibrium_is_imaginary(const SxEquilibrium *self, guint index)
{
    return !self->of_map && cimag(self->eigenvalues[index]) != 0 && growth_sign(self, index) == 0;
}

/* Only with delays are there more eigenvalues than variables, and small orbits are then not tried.
 */
gboolean
sx_equilibrium_is_hopf_point(const SxEquilibrium *self)
{
    guint imaginary = 0, neutral = 0;

    for (guint k = 0; k < self->n_eigenvalues; k++) {
        imaginary += sx_equilibrium_is_imaginary(self, k) != 0;
        neutral += growth_sign(self, k) == 0;
    }
    return imaginary == 2 && neutral == 2 && !self->curves &&
           (self->type != SX_EQUILIBRIUM_CENTER || self->n_eigenvalues > self->dimension);
}

gboolean
sx_equilibrium_attracts(const SxEquilibrium *equilibrium, int direction)
{
    return sx_equilibrium_n_growing(equilibrium, -direction) == equilibrium->n_eigenvalues;
}

double
sx_equilibrium_distance(const SxEquilibrium *self, const SxSearch *search, const double *state)
{
    double distance = sx_search_distance(search, self->state, state);
    for (guint c = 0; self->curves && c < self->curves->len; c++) {
        const GArray *curve = self->curves->pdata[c];
        for (guint k = 0; k < curve->len; k += self->dimension)
            distance =
                MIN(distance, sx_search_distance(search, &g_array_index(curve, double, k), state));
    }
    return distance;
}
