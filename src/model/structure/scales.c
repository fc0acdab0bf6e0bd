/* Dimensional analysis by least squares. The logarithm of a product's size is linear in those of
 * the variables and of time. The terms of a sum should be alike in size, the argument of a function
 * should be about 1, and a rate should be its variable over the time. Where that leaves a size
 * open, as in a linear model, the first start and the study's time settle it. */
#include "model/structure/scales.h"

#include "model/system-private.h"
#include "model/tape/interval-evaluator.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

/* The members of a family share one unknown, and so do all variables beyond this many. */
#define MAX_UNKNOWNS 48

#define TIME_WEIGHT 0.1 /* rates often differ by decades */
#define START_WEIGHT 1e-3
#define DURATION_WEIGHT 1e-5
#define UNIT_WEIGHT 1e-8

#define LEAST_EXPONENT 0.3 /* of a variable that a balance says something about */
#define MAX_SINES 32
#define LONGEST_TURN 100 /* times the greatest size */
#define FAR_OUT 10
#define CONTRACTIONS 3
#define MAX_LOG 600.0

/* The logarithm of a size: a coefficient for each variable's unknown, one for time's, and a
 * constant. That is NaN if the size is 0 or cannot be told. */
typedef double Form;

typedef struct {
    const SxSystem *system;
    guint *unknowns; /* of each variable */
    guint time;      /* its unknown, which is the last */
    guint length;    /* of a form */
    Form *forms;     /* by node id */
    double *values;  /* by id, of the nodes that do not vary */
    GArray *rows;    /* forms that should be 0, each followed by its weight */
    Form *scratch;
} Analysis;

static Form *
form_of(const Analysis *self, const SxNode *node)
{
    return self->forms + (gsize)node->id * self->length;
}

static gboolean
is_known(const Analysis *self, const Form *form)
{
    return isfinite(form[self->length - 1]);
}

static void
combine(const Analysis *self, Form *result, double p, const Form *a, double q, const Form *b)
{
    for (guint k = 0; k < self->length; k++)
        result[k] = p * a[k] + q * b[k];
}

/* Asks that @a be as large as @b, or as 1 if that is NULL. */
static void
balance(Analysis *self, const Form *a, const Form *b, double weight)
{
    combine(self, self->scratch, 1, a, b ? -1 : 0, b ? b : a);
    self->scratch[self->length] = weight;
    if (is_known(self, self->scratch))
        g_array_append_vals(self->rows, self->scratch, self->length + 1);
}

/* Asks that @form be as large as @unknown over a power of the time. */
static void
balance_unknown(Analysis *self, const Form *form, guint unknown, double power, double weight)
{
    Form *own = memset(self->scratch + self->length + 1, 0, self->length * sizeof(Form));

    own[unknown] = 1;
    own[self->time] -= power;
    balance(self, own, form, weight);
}

static void
balance_constant(Analysis *self, guint unknown, double size, double weight)
{
    g_autofree Form *form = g_new0(Form, self->length);

    form[self->length - 1] = log(fabs(size));
    balance_unknown(self, form, unknown, 0, weight);
}

static void
measure_sum(Analysis *self, Form *result, const Form *a, const Form *b)
{
    balance(self, a, b, 1);
    combine(self, result, 0.5, is_known(self, a) ? a : b, 0.5, is_known(self, b) ? b : a);
}

static void
measure_call(Analysis *self, const SxNode *node, Form *result)
{
    SxCall call;

    sx_call_read(&call, node->operands);
    result[self->length - 1] = log(call.routine->last_argument_size);
    balance(self, form_of(self, call.arguments[call.n_arguments - 1]), result, 1);
    result[self->length - 1] = call.n_arguments > 1 ? log(call.routine->result_size) : NAN;
}

static void
measure_op(Analysis *self, const SxNode *node, Form *result)
{
    const SxNode *second = node->operands[1] ? node->operands[1] : node->operands[0];
    const Form *a = form_of(self, node->operands[0]), *b = form_of(self, second);

    switch (node->op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
    case SX_OP_MIN:
    case SX_OP_MAX:
    case SX_OP_MOD:
        measure_sum(self, result, a, b);
        break;
    case SX_OP_IF:
        measure_sum(self, result, b, form_of(self, node->operands[2]));
        break;
    case SX_OP_MULTIPLY:
    case SX_OP_DIVIDE:
        combine(self, result, 1, a, node->op == SX_OP_DIVIDE ? -1 : 1, b);
        break;
    case SX_OP_NEGATE:
    case SX_OP_ABS:
    case SX_OP_SQRT:
        combine(self, result, node->op == SX_OP_SQRT ? 0.5 : 1, a, 0, a);
        break;
    case SX_OP_POWER:
        combine(self, result, sx_node_varies(second) ? NAN : self->values[second->id], a, 0, a);
        if (sx_node_varies(second))
            balance(self, b, NULL, 1);
        break;
    case SX_OP_EXP:
        balance(self, a, NULL, 1);
        result[self->length - 1] = NAN;
        break;
    case SX_OP_CALL:
        measure_call(self, node, result);
        break;
    case SX_OP_PAIR:
    case SX_OP_AND:
    case SX_OP_OR:
    case SX_OP_NOT:
    case SX_OP_SIGN:
    case SX_OP_HEAV:
        break;
    default:
        if (node->op >= SX_OP_POLYGAMMA)
            balance(self, b, NULL, 1);
        else
            balance(self, a, node->operands[1] ? b : NULL, 1);
    }
}

static double
evaluate(const Analysis *self, const SxNode *node)
{
    if (node->kind == SX_NODE_PARAMETER)
        return self->system->model->parameters[node->index].value;
    return node->kind == SX_NODE_OP ? sx_node_apply(node, self->values) : node->value;
}

static void
measure(Analysis *self, const SxNode *node)
{
    Form *form = form_of(self, node);

    if (!sx_node_varies(node))
        form[self->length - 1] = log(fabs(self->values[node->id] = evaluate(self, node)));
    else if (node->kind == SX_NODE_OP)
        measure_op(self, node, form);
    else if (node->kind == SX_NODE_TIME)
        form[self->time] = 1;
    else if (node->index < self->system->model->n_variables)
        form[self->unknowns[node->index]] = 1;
}

/* A series that stands in for a closed form near its 0/0 says nothing about sizes. */
static void
measure_all(Analysis *self, const GPtrArray *order, const GPtrArray *roots)
{
    g_autofree guint8 *needed = g_new0(guint8, sx_graph_size(self->system->graph));

    for (guint k = 0; k < roots->len; k++)
        needed[SX_NODES(roots)[k]->id] = TRUE;
    for (guint k = order->len; k-- > 0;) {
        const SxNode *node = order->pdata[k];
        gboolean has_series =
            sx_node_is_op(node, SX_OP_IF) && sx_node_is_series_cutoff(node->operands[0]);

        for (guint i = has_series ? 2 : 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            needed[node->operands[i]->id] |= needed[node->id];
    }
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        if (needed[node->id])
            measure(self, node);
        else
            form_of(self, node)[self->length - 1] = NAN;
    }
}

static void
balance_equations(Analysis *self)
{
    const SxSystem *system = self->system;
    const SxModel *model = system->model;
    const SxStudy *study = system->study;
    const SxNode **value = SX_NODES(system->resets);

    for (guint i = 0; i < model->n_variables; i++) {
        guint own = self->unknowns[i];

        balance_unknown(self, form_of(self, SX_NODES(system->rates)[i]), own, 1, TIME_WEIGHT);
        for (guint j = 0; j < model->n_sources; j++)
            balance_unknown(self, form_of(self, sx_system_noise_row(system, i)[j]), own, 0.5,
                            DURATION_WEIGHT);
        if (study->n_starts > 0)
            balance_constant(self, own, study->starts[0].state[i], START_WEIGHT);
        balance_constant(self, own, 1, UNIT_WEIGHT);
    }
    for (guint k = 0; k < model->n_resets; k++) {
        for (guint i = 0; i < model->resets[k].n_assignments; i++)
            balance_unknown(self, form_of(self, *value++),
                            self->unknowns[model->resets[k].assignments[i].variable], 0, 1);
    }
    balance_constant(self, self->time, study->time, DURATION_WEIGHT);
    balance_constant(self, self->time, 1, UNIT_WEIGHT);
}

/* By the normal equations. Returns the unknowns, followed by a 1. */
static double *
solve(const Analysis *self)
{
    guint m = self->time + 1;
    g_autofree double *matrix = g_new0(double, (gsize)m *m);
    double *solution = g_new0(double, m + 1);

    for (guint at = 0; at < self->rows->len; at += self->length + 1) {
        const Form *row = &g_array_index(self->rows, double, at);

        for (guint i = 0; i < m; i++) {
            for (guint j = 0; row[i] != 0 && j < m; j++)
                matrix[i * m + j] += row[self->length] * row[i] * row[j];
            solution[i] -= row[self->length] * row[i] * row[m];
        }
    }

    gsl_matrix_view factors = gsl_matrix_view_array(matrix, m, m);
    gsl_vector_view unknowns = gsl_vector_view_array(solution, m);
    gsl_permutation *order = gsl_permutation_alloc(m);
    gsl_linalg_pcholesky_decomp(&factors.matrix, order);
    gsl_linalg_pcholesky_svx(&factors.matrix, order, &unknowns.vector);
    gsl_permutation_free(order);

    for (guint i = 0; i < m; i++)
        solution[i] = isfinite(solution[i]) ? solution[i] : 0;
    solution[m] = 1;
    return solution;
}

static double
bounded_exp(double logarithm)
{
    return exp(CLAMP(logarithm, -MAX_LOG, MAX_LOG));
}

/* Each balance is met at one size of a variable, while the others stay typical. */
static SxMagnitude
read_magnitude(const Analysis *self, const double *solution, guint unknown)
{
    double least = solution[unknown], greatest = least;

    for (guint at = 0; at < self->rows->len; at += self->length + 1) {
        const Form *row = &g_array_index(self->rows, double, at);
        double residual = 0;

        if (row[self->length] < 1 || fabs(row[unknown]) < LEAST_EXPONENT)
            continue;
        for (guint k = 0; k < self->length; k++)
            residual += row[k] * solution[k];
        least = fmin(least, solution[unknown] - residual / row[unknown]);
        greatest = fmax(greatest, solution[unknown] - residual / row[unknown]);
    }
    return (SxMagnitude){bounded_exp(solution[unknown]), bounded_exp(least), bounded_exp(greatest)};
}

static gboolean
repeats_itself(const SxNode *node)
{
    /* The floor that picks the piece of a table is no sawtooth. */
    return node->kind == SX_NODE_OP && !sx_node_is_op(node->operands[0], SX_OP_CALL) &&
           (node->op == SX_OP_SIN || node->op == SX_OP_COS || node->op == SX_OP_TAN ||
            node->op == SX_OP_MOD || node->op == SX_OP_FLOOR || node->op == SX_OP_CEIL);
}

static void
mark_periodic(const SxSystem *system, const GPtrArray *order, SxMagnitude *magnitudes)
{
    g_autofree guint8 *inside = g_new0(guint8, sx_graph_size(system->graph));

    for (guint k = order->len; k-- > 0;) {
        const SxNode *node = order->pdata[k];

        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            inside[node->operands[i]->id] |= (guint8)(inside[node->id] || repeats_itself(node));
        if (node->kind == SX_NODE_VARIABLE && node->index < system->model->n_variables)
            magnitudes[node->index].periodic = inside[node->id];
    }
}

/* How far the argument of @sine moves when @variable moves by 1, while the others stay typical. */
static double
measure_frequency(const SxSystem *system, const SxNode *sine, guint variable,
                  const SxMagnitude *magnitudes)
{
    g_autoptr(SxIntervalEvaluator) argument =
        sx_interval_evaluator_new_for_nodes(system->graph, sine->operands, 1, system->model);
    g_autofree SxInterval *box = g_new(SxInterval, system->dimension);
    double ends[2];

    for (guint k = 0; k < 2; k++) {
        for (guint i = 0; i < system->dimension; i++) {
            double size = i < system->model->n_variables ? magnitudes[i].typical : 1;
            double value = i == variable ? (1 + k) * size : size;

            box[i] = sx_interval(value, value);
        }
        sx_interval_evaluator_run(argument, sx_interval(0, 0), box);
        ends[k] = sx_interval_evaluator_output(argument, 0).lo;
    }
    return fabs(ends[1] - ends[0]) / magnitudes[variable].typical;
}

static double
find_turn(const SxSystem *system, const GPtrArray *order, guint variable,
          const SxMagnitude *magnitudes)
{
    double longest = 0;

    for (guint k = 0, count = 0; k < order->len && count < MAX_SINES; k++) {
        const SxNode *node = order->pdata[k];

        if (!sx_node_is_op(node, SX_OP_SIN) && !sx_node_is_op(node, SX_OP_COS))
            continue;

        double turn = 2 * G_PI / measure_frequency(system, node, variable, magnitudes);
        if (turn < LONGEST_TURN * magnitudes[variable].greatest)
            longest = fmax(longest, turn);
        count++;
    }
    return longest;
}

/* Whether it is proved that no equilibrium has @variable beyond @size, as for x' = sin x − x/50. */
static gboolean
bounds_equilibria(const SxSystem *system, guint variable, double size)
{
    guint n = system->model->n_variables;
    g_autoptr(SxIntervalEvaluator) rates = sx_interval_evaluator_new_for_nodes(
        system->graph, SX_NODES(system->rates), n, system->model);
    g_autofree SxInterval *box = g_new(SxInterval, system->dimension);
    g_autofree gboolean *wanted = g_new(gboolean, n);
    guint empty_sides = 0;

    for (guint side = 0; side < 2; side++) {
        gboolean empty = FALSE;

        for (guint i = 0; i < system->dimension; i++)
            box[i] = sx_interval(i == variable && side == 0 ? size : -INFINITY,
                                 i == variable && side == 1 ? -size : INFINITY);
        for (guint i = 0; i < n; i++)
            wanted[i] = TRUE;
        for (guint round = 0; round < CONTRACTIONS && !empty; round++) {
            sx_interval_evaluator_run(rates, sx_interval(-INFINITY, INFINITY), box);
            empty = !sx_interval_evaluator_contract(rates, wanted, box);
        }
        empty_sides += empty;
    }
    return empty_sides == 2;
}

static SxMagnitude *
find_magnitudes(SxSystem *system)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&system->lock);
    guint n = system->model->n_variables, size = sx_graph_size(system->graph);
    g_autofree guint *unknowns = g_new0(guint, n);

    for (guint i = 1; i < n; i++)
        unknowns[i] = MIN(unknowns[i - 1] + !system->model->variables[i].repeats, MAX_UNKNOWNS);

    guint time = unknowns[n - 1] + 1, length = time + 2;
    g_autofree Form *forms = g_new0(Form, (gsize)(size + 3) * length);
    g_autofree double *values = g_new0(double, size);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(double));
    Analysis self = {system, unknowns, time, length, forms, values, rows, forms + size * length};
    g_autoptr(GPtrArray) roots = g_ptr_array_copy(system->rates, NULL, NULL);

    g_ptr_array_extend(roots, system->noise, NULL, NULL);
    g_ptr_array_extend(roots, system->resets, NULL, NULL);
    /* The thresholds of extinction follow these, and lie far below the usual sizes. */
    for (guint k = 0; k < system->model->n_resets; k++)
        g_ptr_array_add(roots, system->triggers->pdata[k]);

    g_autoptr(GPtrArray) order = sx_graph_reach(system->graph, SX_NODES(roots), roots->len);
    measure_all(&self, order, roots);
    balance_equations(&self);

    g_autofree double *solution = solve(&self);
    SxMagnitude *magnitudes = g_new(SxMagnitude, n);
    for (guint i = 0; i < n; i++)
        magnitudes[i] = i > 0 && unknowns[i] == unknowns[i - 1]
                            ? magnitudes[i - 1]
                            : read_magnitude(&self, solution, unknowns[i]);
    mark_periodic(system, order, magnitudes);
    for (guint i = 0; i < n && n <= MAX_UNKNOWNS; i++) {
        /* A variable with no equilibrium anywhere still counts as an angle. */
        if (magnitudes[i].periodic &&
            bounds_equilibria(system, i, FAR_OUT * magnitudes[i].greatest))
            magnitudes[i].periodic = bounds_equilibria(system, i, 0);
        if (magnitudes[i].periodic && !system->model->variables[i].has_range)
            magnitudes[i].turn = find_turn(system, order, i, magnitudes);
    }
    return magnitudes;
}

const SxMagnitude *
sx_system_get_magnitudes(SxSystem *self)
{
    if (g_once_init_enter(&self->magnitudes))
        g_once_init_leave(&self->magnitudes, find_magnitudes(self));
    return self->magnitudes;
}
