#include "analysis/equilibria/search/guesses.h"

#include "analysis/equilibria/equilibrium.h"
#include "numerics/lu.h"

#include <math.h>

#define STARTS_PER_VARIABLE 48
#define MAX_STARTS 192
#define MIN_STARTS 4
#define ROUND_WORK 2e6  /* starts × n³ */
#define FACE_DISCOUNT 3 /* a face fixes a variable, so it needs this many times fewer starts */
#define MAX_FACE_BITS 10
#define FEW_VARIABLES 3
#define DIAGONAL_SHARE 0.8
#define MAX_SPECIES 4
#define FARTHEST_NEIGHBOUR 0.25
#define NEIGHBOUR_RATIO 2.5
#define NEIGHBOUR_DISTANCES 16

/* With few variables every x = 0 is tried, to find the roots of √x and x ln x, which Newton's
 * method cannot reach. */
static gboolean
has_face(const SxGuesses *self, guint variable)
{
    const SxSearch *search = self->search;

    return self->domain[variable].limits.lo <= 0 && self->domain[variable].limits.hi >= 0 &&
           (sx_system_is_proportional(search->system, variable) ||
            sx_search_dimension(search) <= FEW_VARIABLES);
}

/* Adds @state, moved into the domain. Populations that are 0 in it stay on their face, and with
 * @any_face so do other variables. */
static void
append(SxGuesses *self, const double *state, gboolean any_face)
{
    const SxSearch *search = self->search;
    guint n = sx_search_dimension(search), at = self->count++ * n;
    g_array_set_size(self->states, at + n);
    g_array_set_size(self->roles, at + n);
    for (guint i = 0; i < n; i++) {
        double value = CLAMP(state[i], self->domain[i].limits.lo, self->domain[i].limits.hi);
        gboolean on_face = value == 0 && state[i] == 0 &&
                           (any_face || sx_system_is_proportional(search->system, i));
        g_array_index(self->states, double, at + i) = value;
        g_array_index(self->roles, guint8, at + i) = on_face ? SX_ROLE_ON_FACE : SX_ROLE_FREE;
    }
}

/* Among many variables a scattered start is rarely of use, while from this one Newton's method
 * comes down to the uniform states of a network. */
static void
place_on_diagonal(const SxSearch *search, double *state)
{
    for (guint i = 0, n = sx_search_dimension(search); i < n; i++)
        state[i] = search->box[i].lo + DIAGONAL_SHARE * sx_search_width(search, i);
}

/* Adds @count starts on the faces whose bits are set in @faces. Beyond @n_bits of them, variables
 * share bits, in another way each round. */
static void
add_on_faces(SxGuesses *self, guint faces, guint n_bits, guint round, guint count,
             gboolean is_first)
{
    const SxSearch *search = self->search;
    guint n = sx_search_dimension(search);
    g_autofree double *state = g_new0(double, n);
    for (guint k = 0; k < count; k++) {
        guint index = round * count + k, n_free = n;
        if (k == 0 && is_first)
            place_on_diagonal(search, state);
        else if (index % 4 >= 2 && sx_domain_has_open_variable(search))
            sx_domain_scatter(self->domain, search, index, state);
        else if (index % 3 == 2)
            sx_search_scatter_near_zero(search, index / 3, state);
        else
            sx_search_scatter(search, index - index / 3, state);
        for (guint i = 0, face = 0; i < n && n_bits > 0; i++) {
            if (!has_face(self, i))
                continue;
            if ((faces >> ((face + face / n_bits * round) % n_bits)) & 1) {
                state[i] = 0;
                n_free--;
            }
            face++;
        }
        append(self, state, TRUE);
        if (n_free == 0)
            return;
    }
}

/* With dispersal a species cannot stay absent from one patch, but it can from all at once. A
 * species is the variables of one indexed equation. */
static void
add_without_species(SxGuesses *self)
{
    const SxModel *model = sx_system_get_model(self->search->system);
    guint n = model->n_variables, n_species = 0;
    for (guint i = 0; i < n; i++)
        n_species += !model->variables[i].repeats;
    if (n_species == n || n_species > MAX_SPECIES)
        return;

    g_autofree double *state = g_new(double, sx_search_dimension(self->search));
    for (guint absent = 1; absent + 1 < 1U << n_species; absent++) {
        place_on_diagonal(self->search, state);
        for (guint i = 0, species = 0; i < n; i++) {
            species += i > 0 && !model->variables[i].repeats;
            if (absent >> species & 1)
                state[i] = 0;
        }
        append(self, state, TRUE);
    }
}

static void
add_scattered(SxGuesses *self, guint round, guint variant)
{
    guint n = sx_search_dimension(self->search), n_bits = 0;
    double affordable = ROUND_WORK / pow(n, 3);
    for (guint i = 0; i < n; i++)
        n_bits += has_face(self, i);
    n_bits = MIN(n_bits, (guint)CLAMP(log2(affordable), 2, MAX_FACE_BITS));

    g_autofree double *origin = g_new0(double, n);
    if (round == 0) {
        append(self, origin, TRUE);
        add_without_species(self);
    }

    double inside = CLAMP(affordable, MIN_STARTS, MIN(MAX_STARTS, STARTS_PER_VARIABLE * n));
    for (int depth = (int)n_bits; depth >= 0; depth--) {
        guint count = (guint)MAX(inside / pow(FACE_DISCOUNT, depth), 2);
        for (guint faces = 0; faces < 1U << n_bits; faces++) {
            if (__builtin_popcount(faces) == depth)
                add_on_faces(self, faces, n_bits, round + variant, count, round == 0);
        }
    }
}

static void
add_known_states(SxGuesses *self, const GPtrArray *hints)
{
    const SxModel *model = sx_system_get_model(self->search->system);
    const SxStudy *study = sx_system_get_study(self->search->system);
    for (guint k = 0; k < MIN(study->n_starts, 8); k++)
        append(self, study->starts[k].state, FALSE);
    for (guint k = 0; hints && k < hints->len; k++) {
        const SxEquilibrium *hint = hints->pdata[k];
        if (hint->dimension == model->n_variables)
            append(self, hint->state, FALSE);
    }
}

SxGuesses *
sx_guesses_new(SxEquations *equations, guint round, guint variant, const GPtrArray *hints)
{
    SxGuesses *self = g_new0(SxGuesses, 1);
    self->equations = equations;
    self->search = equations->search;
    self->domain = equations->domain;
    self->states = g_array_new(FALSE, FALSE, sizeof(double));
    self->roles = g_array_new(FALSE, FALSE, sizeof(guint8));
    add_scattered(self, round, variant);
    if (round == 0)
        add_known_states(self, hints);
    return self;
}

void
sx_guesses_free(SxGuesses *self)
{
    g_array_unref(self->states);
    g_array_unref(self->roles);
    g_free(self);
}

/* One step of inverse iteration, within the faces that @root lies on. */
static void
find_near_null_direction(SxEquations *equations, const double *root, double *direction)
{
    const SxSearch *search = equations->search;
    guint n = equations->n;
    g_autofree guint8 *roles = g_new0(guint8, n);
    g_autoptr(SxLu) lu = sx_lu_new(n);
    for (guint i = 0; i < n; i++) {
        if (root[i] == 0 && sx_system_is_proportional(search->system, i))
            roles[i] = SX_ROLE_ON_FACE;
        direction[i] = equations->units[i] * cos(i);
    }
    sx_equations_slopes_at(equations, root, roles);
    sx_lu_factor_sparse(lu, &equations->slopes, equations->units);
    sx_lu_solve(lu, direction, direction);
}

void
sx_guesses_add_beside(SxGuesses *self, const double *root)
{
    SxEquations *equations = self->equations;
    guint n = sx_search_dimension(self->search);
    g_autofree double *direction = g_new0(double, 2 * n);
    double *state = direction + n;
    sx_equations_set_units_at(equations, root);
    find_near_null_direction(equations, root, direction);
    double length = 0;
    for (guint i = 0; i < n; i++)
        length = MAX(length, fabs(direction[i]) / equations->units[i]);
    if (!isnormal(length) || 2 * NEIGHBOUR_DISTANCES * pow(n, 3) > ROUND_WORK)
        return;

    double distance = FARTHEST_NEIGHBOUR;
    for (guint k = 0; k < NEIGHBOUR_DISTANCES; k++) {
        for (int side = -1; side <= 1; side += 2) {
            gboolean inside = TRUE;

            for (guint i = 0; i < n; i++) {
                state[i] = root[i] + side * distance * direction[i] / length;
                inside &=
                    state[i] >= self->domain[i].limits.lo && state[i] <= self->domain[i].limits.hi;
            }
            if (inside)
                append(self, state, FALSE);
        }
        distance /= NEIGHBOUR_RATIO;
    }
}
