/* A change of units changes nothing: each gallery model is written out without its ranges, once as
 * it is and once in units that are drawn at random. */
#include "findings.h"

#include "base/number.h"
#include "lang/gallery.h"

#define MAX_VARIABLES 12
#define DECADES 9

typedef struct {
    const SxDocument *document;
    double variables[MAX_VARIABLES]; /* how many new units an old one has */
    double time;
    GString *text;
} Units;

static void
write_number(const Units *self, double value)
{
    g_string_append_printf(self->text, "(%s)", sx_number_format(value).text);
}

static void write_expr(const Units *self, const SxExpr *expr);

static void
write_list(const Units *self, const SxExpr *expr, const char *before, const char *between)
{
    g_string_append_printf(self->text, "%s(", before);
    for (guint i = 0; i < expr->n_operands; i++) {
        g_string_append(self->text, i == 0 ? "" : between);
        write_expr(self, expr->operands[i]);
    }
    g_string_append_c(self->text, ')');
}

static void
write_op(const Units *self, const SxExpr *expr)
{
    g_autofree char *infix = g_strdup_printf(" %s ", sx_op_name(expr->op));

    g_string_append_c(self->text, '(');
    if (expr->op == SX_OP_IF) {
        const char *const words[] = {"if ", " then ", " else "};

        for (guint i = 0; i < 3; i++) {
            g_string_append(self->text, words[i]);
            write_expr(self, expr->operands[i]);
        }
    } else if (sx_op_is_function(expr->op) || expr->n_operands == 1) {
        write_list(self, expr, sx_op_name(expr->op), ", ");
    } else {
        write_list(self, expr, "", infix);
    }
    g_string_append_c(self->text, ')');
}

static void
write_variable(const Units *self, guint index)
{
    const SxVariable *variable = &self->document->model.variables[index];

    g_string_append_printf(self->text, "(v%u", variable->delay ? variable->source->index : index);
    if (variable->delay) {
        g_string_append_printf(self->text, "(t - %s*", sx_number_format(self->time).text);
        write_expr(self, variable->delay);
        g_string_append_c(self->text, ')');
    }
    g_string_append_printf(self->text, "/%s)", sx_number_format(self->variables[index]).text);
}

static void
write_expr(const Units *self, const SxExpr *expr)
{
    g_autofree char *function = g_strdup_printf("f%u", expr->index);

    switch (expr->kind) {
    case SX_EXPR_TIME:
        g_string_append_printf(self->text, "(t/%s)", sx_number_format(self->time).text);
        break;
    case SX_EXPR_VARIABLE:
        write_variable(self, expr->index);
        break;
    case SX_EXPR_PARAMETER:
        g_string_append_printf(self->text, "p%u", expr->index);
        break;
    case SX_EXPR_QUANTITY:
        write_expr(self, self->document->model.quantities[expr->index].body);
        break;
    case SX_EXPR_STATE:
        write_number(self, expr->index == 0);
        break;
    case SX_EXPR_ARGUMENT:
        g_string_append_printf(self->text, "a%u", expr->index);
        break;
    case SX_EXPR_CALL:
        write_list(self, expr, function, ", ");
        break;
    case SX_EXPR_OP:
        write_op(self, expr);
        break;
    default:
        write_number(self, expr->number);
    }
}

static void
write_definitions(const Units *self)
{
    const SxModel *model = &self->document->model;

    for (guint k = 0; k < model->n_parameters; k++) {
        const SxParameter *parameter = &model->parameters[k];

        g_string_append_printf(
            self->text, "param p%u = %s in [%s, %s]\n", k, sx_number_format(parameter->value).text,
            sx_number_format(parameter->range.lo).text, sx_number_format(parameter->range.hi).text);
    }
    for (guint k = 0; k < model->n_functions; k++) {
        g_string_append_printf(self->text, "f%u(", k);
        for (guint i = 0; i < model->functions[k].n_arguments; i++)
            g_string_append_printf(self->text, "%sa%u", i > 0 ? ", " : "", i);
        g_string_append(self->text, ") = ");
        write_expr(self, model->functions[k].body);
        g_string_append_c(self->text, '\n');
    }
}

/* The drift and the first start alone. */
static SxSystem *
rewrite(Units *self)
{
    const SxDocument *document = self->document;
    g_autoptr(GString) text = self->text = g_string_new(NULL);

    guint n = document->model.n_variables - document->model.n_delayed;

    write_definitions(self);
    for (guint i = 0; i < n; i++) {
        const SxVariable *variable = &document->model.variables[i];

        g_string_append_printf(text, variable->next ? "v%u(t + 1) = " : "v%u' = ", i);
        write_number(self, self->variables[i] / self->time);
        g_string_append_c(text, '*');
        write_expr(self, variable->next ? variable->next : variable->rate);
        g_string_append_c(text, '\n');
    }
    for (guint i = 0; document->study.n_starts > 0 && i < n; i++) {
        g_string_append_printf(text, "%s v%u = ", i == 0 ? "orbit" : ",", i);
        write_number(self, document->study.starts->state[i] * self->variables[i]);
    }
    g_string_append(text, "\ntime ");
    write_number(self, document->study.time * self->time);
    if (document->model.period > 0) {
        g_string_append(text, "\nperiod ");
        write_number(self, document->model.period * self->time);
    }
    return sx_test_ranged_system(text->str);
}

static gboolean
agree(double a, double b)
{
    return fabs(a - b) <= 1e-6 * fabs(a);
}

/* The equilibria of an angle are listed for one turn. */
static gboolean
agree_in(const SxSearch *search, guint variable, double a, double b)
{
    double turn = sx_search_turn(search, variable);

    return turn > 0 ? fabs(sx_search_difference(search, variable, a, b)) <= 1e-6 * turn
                    : agree(a, b);
}

static void
assert_among(const Findings *own, const Findings *other, const Units *units)
{
    for (guint k = 0; k < own->equilibria->len; k++) {
        const SxEquilibrium *wanted = own->equilibria->pdata[k];
        gboolean found = FALSE;

        for (guint j = 0; j < other->equilibria->len; j++) {
            const SxEquilibrium *candidate = other->equilibria->pdata[j];
            gboolean same = candidate->type == wanted->type;

            for (guint i = 0; !wanted->curves && i < wanted->dimension; i++)
                same &= agree_in(&other->search, i, wanted->state[i] * units->variables[i],
                                 candidate->state[i]);
            found |= same;
        }
        if (!found)
            g_error("a %s at %g is lost", sx_equilibrium_type_name(wanted->type), wanted->state[0]);
    }
    for (guint k = 0; k < own->cycles->len; k++) {
        const SxCycle *wanted = own->cycles->pdata[k];
        gboolean found = FALSE;

        for (guint j = 0; j < other->cycles->len; j++) {
            const SxCycle *candidate = other->cycles->pdata[j];

            found |= candidate->stable == wanted->stable &&
                     agree(wanted->period * units->time, candidate->period);
        }
        if (!found)
            g_error("a cycle of period %g is lost", wanted->period);
    }
}

static Units
keep_units(const SxDocument *document)
{
    Units self = {document, .time = 1};

    for (guint i = 0; i < MAX_VARIABLES; i++)
        self.variables[i] = 1;
    return self;
}

static void
test_model(gconstpointer data)
{
    const char *name = data;
    g_auto(Findings) ranged = find_cycles(sx_test_gallery_system(name, NULL));
    const SxDocument *document = sx_document_of(ranged.search.system);
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(name));
    Units same = keep_units(document), there = same, back = same;
    g_auto(Findings) plain = find_cycles(rewrite(&same));

    if (document->model.n_jumps == 0 && !sx_system_has_triggers(ranged.search.system))
        assert_among(&ranged, &plain, &same);

    for (guint trial = 0; trial < (g_test_thorough() ? 20 : 2); trial++) {
        there.time = pow(10, g_rand_double_range(random, -DECADES, DECADES));
        there.time = document->model.is_map ? 1 : there.time;
        back.time = 1 / there.time;
        for (guint i = 0; i < document->model.n_variables; i++) {
            const SxExpr *source = document->model.variables[i].source;

            there.variables[i] = source ? there.variables[source->index]
                                        : pow(10, g_rand_double_range(random, -DECADES, DECADES));
            back.variables[i] = 1 / there.variables[i];
        }

        g_auto(Findings) scaled = find_cycles(rewrite(&there));
        assert_among(&plain, &scaled, &there);
        assert_among(&scaled, &plain, &back);
    }
}

int
main(int argc, char **argv)
{
    guint count = 0;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);

    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    for (guint k = 0; k < count; k++) {
        g_autofree char *path = g_strconcat("/units/", entries[k].name, NULL);
        g_autoptr(SxSystem) system = sx_test_gallery_system(entries[k].name, NULL);

        if (sx_system_get_dimension(system) <= MAX_VARIABLES)
            g_test_add_data_func(path, entries[k].name, test_model);
    }
    return g_test_run();
}
