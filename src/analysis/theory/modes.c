/* If all sites are alike, the Jacobian takes a wave in one field to the same wave in each field.
 * The growth rate of that wave is then the largest real part among the eigenvalues of a small
 * matrix, with a row for each field. The waves of a ring are tried, then the cosines of reflecting
 * edges and the sines of absorbing ones. Variables outside the lattice take part in the uniform
 * mode alone. */
#include "analysis/theory/modes.h"

#include "model/structure/lattice.h"
#include "model/tape/evaluator.h"

#include <glib/gi18n.h>

#define SAME_WAVE 1e-7 /* of the terms in a row */
#define MAX_FIELDS 32  /* with the variables outside the lattice */

typedef struct {
    guint row;
    guint column;
    double value;
} Entry;

typedef struct {
    const SxLattice *lattice;
    gboolean is_map;
    guint n;
    guint n_fields; /* each variable outside the lattice is one more, after its own */
    guint *fields;  /* of each variable */
    guint *sites;
    GArray *entries;        /* of the Jacobian, but for zeros */
    double *sizes;          /* n × n_fields: of the terms that a wave gives */
    double complex *images; /* likewise their sums */
    double complex *wave;   /* a value a site */
} Waves;

const char *
sx_edges_name(SxEdges edges)
{
    return (const char *[]){"ring", "reflecting", "absorbing"}[edges];
}

static double
find_wavenumber(SxEdges edges, guint number, guint length)
{
    return (edges == SX_EDGES_RING ? 2 : 1) * G_PI * number /
           (length + (edges == SX_EDGES_ABSORBING));
}

static double complex
evaluate_wave(SxEdges edges, double wavenumber, guint site, guint length)
{
    if (length == 1)
        return 1;
    if (edges == SX_EDGES_RING)
        return cexp(CMPLX(0, wavenumber * site));
    return edges == SX_EDGES_REFLECTING ? cos(wavenumber * (site + 0.5))
                                        : sin(wavenumber * (site + 1));
}

static double complex
get_amplitude(const Waves *self, guint variable)
{
    return self->wave[self->sites[variable]];
}

/* Writes the matrix between the first @m fields. Returns FALSE if the wave changes its shape. */
static gboolean
project(Waves *self, guint m, double complex *matrix)
{
    guint all = self->n_fields;
    double norms[MAX_FIELDS] = {0};

    memset(self->images, 0, (gsize)self->n * all * sizeof *self->images);
    for (guint k = 0; k < self->entries->len; k++) {
        Entry entry = g_array_index(self->entries, Entry, k);

        self->images[entry.row * all + self->fields[entry.column]] +=
            entry.value * get_amplitude(self, entry.column);
    }
    for (guint i = 0; i < self->n; i++)
        norms[self->fields[i]] += pow(cabs(get_amplitude(self, i)), 2);
    for (guint k = 0; k < self->n * m; k++) {
        guint i = k / m, field = self->fields[i];

        if (field < m)
            matrix[field * m + k % m] +=
                conj(get_amplitude(self, i)) * self->images[i * all + k % m] / norms[field];
    }
    for (guint k = 0; k < self->n * m; k++) {
        guint i = k / m, field = self->fields[i];
        double complex expected =
            field < m ? matrix[field * m + k % m] * get_amplitude(self, i) : 0;

        if (!(cabs(self->images[i * all + k % m] - expected) <=
              SAME_WAVE * self->sizes[i * all + k % m]))
            return FALSE;
    }
    return TRUE;
}

/* A complex matrix P + iQ has the eigenvalues of [P −Q; Q P], less their conjugates. */
static gboolean
measure_mode(Waves *self, SxEdges edges, SxWaveMode *mode)
{
    guint columns = self->lattice->columns, rows = self->lattice->n_sites / columns;
    double along = find_wavenumber(edges, mode->numbers[0], columns);
    double across = find_wavenumber(edges, mode->numbers[1], rows);
    guint m = along == 0 && across == 0 ? self->n_fields : self->lattice->n_fields;
    g_autofree double complex *matrix = g_new0(double complex, (gsize)m *m);
    g_autofree double *real = g_new(double, 4 * (gsize)m * m);
    double complex values[2 * MAX_FIELDS];

    for (guint site = 0; site < rows * columns; site++)
        self->wave[site] = evaluate_wave(edges, along, site % columns, columns) *
                           evaluate_wave(edges, across, site / columns, rows);
    if (!project(self, m, matrix))
        return FALSE;
    for (guint k = 0; k < 4 * m * m; k++) {
        guint i = k / (2 * m), j = k % (2 * m);
        double complex entry = matrix[i % m * m + j % m] + (self->is_map && i % m == j % m);

        real[k] = i / m == j / m ? creal(entry) : i < m ? -cimag(entry) : cimag(entry);
    }
    sx_eigen_solve(2 * m, real, NULL, values, NULL);
    if (self->is_map)
        sx_eigen_sort_by_modulus(2 * m, values);
    mode->wavenumber = hypot(along, across);
    mode->rate = self->is_map ? log(cabs(*values)) : creal(*values);
    mode->frequency = fabs(self->is_map ? carg(*values) : cimag(*values));
    if (mode->frequency < SAME_WAVE * cabs(*values))
        mode->frequency = 0;
    return TRUE;
}

/* On a ring the waves that run backward are left out: they grow as those that run forward. */
static SxRange
list_numbers(SxEdges edges, guint length)
{
    if (length == 1)
        return (SxRange){0, 0};
    return edges == SX_EDGES_ABSORBING
               ? (SxRange){1, length}
               : (SxRange){0, edges == SX_EDGES_RING ? length >> 1 : length - 1};
}

static gboolean
measure_all(Waves *self, SxDispersion *result)
{
    SxRange along = list_numbers(result->edges, self->lattice->columns);
    SxRange across = list_numbers(result->edges, self->lattice->n_sites / self->lattice->columns);

    result->count = result->fastest = 0;
    for (guint j = (guint)across.lo; j <= across.hi; j++) {
        for (guint i = (guint)along.lo; i <= along.hi; i++) {
            SxWaveMode *mode = &result->modes[result->count];

            *mode = (SxWaveMode){{i, j}};
            if (!measure_mode(self, result->edges, mode))
                return FALSE;
            if (mode->rate > result->modes[result->fastest].rate)
                result->fastest = result->count;
            result->count++;
        }
    }
    return TRUE;
}

static void
read_jacobian(Waves *self, SxSystem *system, const double *state)
{
    guint n = self->n;
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_JACOBIAN, 1);
    g_autofree double *jacobian = g_new(double, (gsize)n *n);

    sx_evaluator_at(evaluator, 0, state, jacobian);
    for (guint k = 0; k < n * n; k++) {
        if (jacobian[k] != 0)
            g_array_append_vals(self->entries, &(Entry){k / n, k % n, jacobian[k]}, 1);

        self->sizes[k / n * self->n_fields + self->fields[k % n]] += fabs(jacobian[k]);
    }
}

SxDispersion *
sx_dispersion_find(SxSystem *system, const SxEquilibrium *equilibrium)
{
    const SxModel *model = sx_system_get_model(system);
    g_autoptr(SxLattice) lattice = sx_lattice_find(model);

    if (!lattice || !sx_lattice_is_uniform(lattice, sx_system_get_box(system), equilibrium->state))
        return NULL;

    guint n = model->n_variables, n_members = lattice->n_fields * lattice->n_sites;
    SxDispersion *result = g_malloc0(sizeof *result + lattice->n_sites * sizeof(SxWaveMode));
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_auto(SxArena) arena = {0};
    Waves self = {lattice,
                  model->is_map,
                  n,
                  lattice->n_fields + n - n_members,
                  sx_arena_new(&arena, guint, n),
                  sx_arena_new(&arena, guint, n),
                  entries};

    if (model->n_delayed > 0 || self.n_fields > MAX_FIELDS) {
        result->problem = model->n_delayed > 0 ? _("modes are not computed with delays or lags")
                                               : _("too many variables lie outside the lattice");
        return result;
    }
    for (guint k = 0; k < n_members; k++) {
        self.fields[lattice->members[k]] = 1 + k / lattice->n_sites;
        self.sites[lattice->members[k]] = k % lattice->n_sites;
    }
    for (guint i = 0, next = lattice->n_fields; i < n; i++)
        self.fields[i] = self.fields[i] > 0 ? self.fields[i] - 1 : next++;
    self.sizes = sx_arena_new(&arena, double, (gsize)n *self.n_fields);
    self.images = sx_arena_new(&arena, double complex, (gsize)n *self.n_fields);
    self.wave = sx_arena_new(&arena, double complex, lattice->n_sites);
    read_jacobian(&self, system, equilibrium->state);

    result->is_grid = lattice->columns < lattice->n_sites;
    for (result->edges = 0; result->edges < SX_N_EDGES; result->edges++) {
        if (measure_all(&self, result))
            return result;
    }
    *result = (SxDispersion){_("the sites are not all coupled alike, so waves are not its modes")};
    return result;
}
