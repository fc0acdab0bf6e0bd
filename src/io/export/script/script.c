#include "io/export/script/script.h"

#include "io/export/script/script-private.h"
#include "io/export/script/sliding.h"
#include "lang/parser/suggest.h"
#include "model/evaluate.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SMALLEST_POPULATION 1e-290
#define RELATIVE_FLOOR 1e-12
#define N_NOISY_STEPS 100000
#define MOST_MARGIN_PARTS 10000

static const SxDialect *const dialects[SX_N_SCRIPT_LANGUAGES] = {&sx_dialect_python, &sx_dialect_r,
                                                                 &sx_dialect_xppaut};

const char *
sx_script_extension(SxScriptLanguage language)
{
    return dialects[language]->extension;
}

void
sx_script_refuse(SxScript *self, const char *what)
{
    if (!self->refusal)
        self->refusal = sx_arena_copy_text(&self->arena, what, strlen(what));
}

static void
refuse_named(SxScript *self, const char *kind, const char *name)
{
    g_autofree char *what = g_strdup_printf(_("%s (“%s”)"), kind, name);

    sx_script_refuse(self, what);
}

static gboolean
is_listed(const char *word, const char *list)
{
    g_autofree char *spaced = g_strconcat(" ", word, " ", NULL);

    return list && strstr(list, spaced);
}

/* In ASCII: θ' is theta_dot, and x(t - 1) is x_t_1. */
static char *
spell(const char *name)
{
    GString *plain = g_string_new(NULL);

    for (const char *at = name; *at; at = g_utf8_next_char(at)) {
        gunichar letter;

        g_unichar_fully_decompose(g_utf8_get_char(at), TRUE, &letter, 1);
        if (letter < 0x80 && g_ascii_isalnum((char)letter))
            g_string_append_c(plain, (char)letter);
        else if (sx_suggest_greek_name(letter))
            g_string_append(plain, sx_suggest_greek_name(letter));
        else if (letter == '\'')
            g_string_append(plain, at[-1] == '\'' ? "dot" : "_dot");
        else if (plain->len > 0 && plain->str[plain->len - 1] != '_' && letter != ')')
            g_string_append_c(plain, '_');
    }
    if (!g_ascii_isalpha(*plain->str))
        g_string_prepend_c(plain, 'v');
    return g_string_free(plain, FALSE);
}

static const char *
add_identifier(SxScript *self, const char *name, gboolean is_function)
{
    const SxDialect *dialect = self->dialect;
    g_autofree char *plain = spell(name);

    for (guint attempt = 0;; attempt++) {
        g_autofree char *suffix =
            attempt == 0   ? g_strdup("")
            : attempt == 1 ? g_strdup("_")
                           : g_strdup_printf("_%u", g_hash_table_size(self->taken) + attempt);
        g_autofree char *word =
            g_strdup_printf("%.*s%s", (int)(dialect->longest_name - strlen(suffix)), plain, suffix);
        g_autofree char *key = dialect->ignores_case ? g_ascii_strdown(word, -1) : g_strdup(word);

        if (is_listed(key, dialect->reserved) || g_hash_table_contains(self->taken, key) ||
            (is_function && is_listed(key, dialect->reserved_calls)))
            continue;
        g_hash_table_add(self->taken, g_steal_pointer(&key));
        g_hash_table_insert(self->identifiers, (gpointer)name, word);
        return g_steal_pointer(&word);
    }
}

const char *
sx_script_identify(SxScript *self, const char *name)
{
    const char *known = g_hash_table_lookup(self->identifiers, name);

    return known ? known : add_identifier(self, name, FALSE);
}

static void
check_model(SxScript *self)
{
    const SxModel *model = self->model;

    if (model->n_jumps > 0)
        refuse_named(self, _("random events"), "jump");
    if (model->n_states > 0)
        refuse_named(self, _("a switching environment"), "switch");
    for (guint i = self->n_states; i < model->n_variables; i++) {
        if (model->variables[i].source->kind != SX_EXPR_VARIABLE)
            refuse_named(self, _("a delayed quantity"), model->variables[i].name);
    }
    for (guint i = 0; i < model->n_quantities; i++) {
        if (model->quantities[i].constraint)
            refuse_named(self, _("algebraic variables"), model->quantities[i].name);
    }
}

static SxExpr *
new_expr(SxScript *self, SxExpr contents)
{
    SxExpr *expr = sx_arena_new(&self->arena, SxExpr, 1);

    *expr = contents;
    return expr;
}

static SxExpr *
new_number(SxScript *self, double number)
{
    return new_expr(self, (SxExpr){SX_EXPR_NUMBER, .number = number});
}

static SxExpr *
new_op(SxScript *self, SxOp op, SxExpr *a, SxExpr *b, SxExpr *c)
{
    SxExpr **operands = sx_arena_new(&self->arena, SxExpr *, SX_OP_MAX_OPERANDS);

    operands[0] = a;
    operands[1] = b;
    operands[2] = c;
    return new_expr(self,
                    (SxExpr){SX_EXPR_OP, op, .n_operands = sx_op_arity(op), .operands = operands});
}

static SxExpr *
new_coordinate(SxScript *self, guint coordinate)
{
    gboolean is_variable = coordinate < self->model->n_variables;

    return new_expr(self,
                    (SxExpr){is_variable ? SX_EXPR_VARIABLE : SX_EXPR_QUANTITY,
                             .index = coordinate - (is_variable ? 0 : self->model->n_variables),
                             .name = sx_model_coordinate_name(self->model, coordinate)});
}

/* Positive where @condition holds, and continuous where its sides are. */
static SxExpr *
make_margin(SxScript *self, SxExpr *condition)
{
    SxExpr **sides = condition->operands;

    if (condition->kind == SX_EXPR_QUANTITY)
        return make_margin(self, self->model->quantities[condition->index].body);
    switch (condition->kind == SX_EXPR_OP ? condition->op : SX_N_OPS) {
    case SX_OP_LESS:
    case SX_OP_LESS_EQUAL:
        return new_op(self, SX_OP_SUBTRACT, sides[1], sides[0], NULL);
    case SX_OP_GREATER:
    case SX_OP_GREATER_EQUAL:
        return new_op(self, SX_OP_SUBTRACT, sides[0], sides[1], NULL);
    case SX_OP_NOT:
        return new_op(self, SX_OP_NEGATE, make_margin(self, sides[0]), NULL, NULL);
    case SX_OP_AND:
    case SX_OP_OR:
        if (self->refusal || self->n_margin_parts++ > MOST_MARGIN_PARTS)
            break;
        return new_op(self, condition->op == SX_OP_AND ? SX_OP_MIN : SX_OP_MAX,
                      make_margin(self, sides[0]), make_margin(self, sides[1]), NULL);
    default:
        break;
    }
    refuse_named(self, _("a reset whose condition is no inequality"), "when");
    return condition;
}

static void
add_event(SxScript *self, SxScriptEvent event)
{
    self->events[self->n_events++] = event;
}

/* 0 well below the level of extinction, so that a variable stays at 0. */
static SxExpr *
stop_when_extinct(SxScript *self, guint variable, SxExpr *motion)
{
    SxExpr *level = self->model->variables[variable].threshold;

    if (!level)
        return motion;
    level = new_op(self, SX_OP_DIVIDE, level, new_number(self, 2), NULL);
    return new_op(self, SX_OP_IF,
                  new_op(self, SX_OP_LESS_EQUAL, new_coordinate(self, variable), level, NULL),
                  new_number(self, 0), motion);
}

/* In a flow an event sets the variable to 0. */
static SxExpr *
add_extinction(SxScript *self, guint variable, SxExpr *rate)
{
    SxExpr *level = self->model->variables[variable].threshold, *zero = new_number(self, 0);
    SxExpr *value = new_coordinate(self, variable);
    SxAssignment *assignment = sx_arena_new(&self->arena, SxAssignment, 1);

    if (self->model->is_map)
        return new_op(
            self, SX_OP_IF,
            new_op(self, SX_OP_LESS_EQUAL, new_op(self, SX_OP_MIN, value, rate, NULL), level, NULL),
            zero, rate);
    *assignment = (SxAssignment){variable, zero};
    add_event(self,
              (SxScriptEvent){new_op(self, SX_OP_SUBTRACT, level, value, NULL), assignment, 1});
    return stop_when_extinct(self, variable, rate);
}

static void
collect_formulas(SxScript *self)
{
    const SxModel *model = self->model;

    self->rates = sx_arena_new(&self->arena, SxExpr *, self->n_states);
    self->events = sx_arena_new(&self->arena, SxScriptEvent, model->n_resets + self->n_states);
    for (const SxReset *each = model->resets; each < model->resets + model->n_resets; each++)
        add_event(self, (SxScriptEvent){make_margin(self, each->condition), each->assignments,
                                        each->n_assignments});
    for (guint i = 0; i < self->n_states; i++) {
        const SxVariable *variable = &model->variables[i];
        SxExpr *rate = model->is_map ? variable->next : variable->rate;

        self->rates[i] = variable->threshold ? add_extinction(self, i, rate) : rate;
    }

    self->n_extras = model->n_variables + model->n_quantities - self->n_states;
    self->extras = sx_arena_new(&self->arena, SxExpr *, self->n_extras + 1);
    for (guint i = 0; i < self->n_extras; i++)
        self->extras[i] = new_coordinate(self, self->n_states + i);
}

static void
collect_noise(SxScript *self)
{
    const SxModel *model = self->model;

    self->sources = sx_arena_new(&self->arena, const char *, model->n_sources);
    for (guint k = 0; k < model->n_sources; k++)
        self->sources[k] =
            sx_arena_own(&self->arena, g_strconcat("d", model->sources[k], NULL), g_free);

    self->noise = sx_arena_new(&self->arena, SxExpr *, self->n_states);
    for (guint i = 0; i < self->n_states; i++) {
        const SxVariable *variable = &model->variables[i];
        SxExpr *sum = NULL;

        for (guint k = 0; k < variable->n_noise; k++) {
            const SxNoiseTerm *each = &variable->noise[k];
            SxExpr *draw =
                new_expr(self, (SxExpr){SX_EXPR_ARGUMENT, .name = self->sources[each->source]});
            SxExpr *term = new_op(self, SX_OP_MULTIPLY, each->coefficient, draw, NULL);

            sum = sum ? new_op(self, SX_OP_ADD, sum, term, NULL) : term;
        }
        self->noise[i] = sum ? stop_when_extinct(self, i, sum) : new_number(self, 0);
    }
}

/* A document without a start gets one with all variables at 1. */
static void
collect_starts(SxScript *self)
{
    const SxStudy *study = &self->document->study;
    const SxModel *model = self->model;

    self->n_starts = MAX(study->n_starts, 1);
    self->starts = sx_arena_new(&self->arena, double *, self->n_starts);
    for (guint k = 0; k < self->n_starts; k++) {
        double *state = self->starts[k] = sx_arena_new(&self->arena, double, model->n_variables);

        for (guint i = 0; i < model->n_variables; i++)
            state[i] = study->n_starts > 0 ? study->starts[k].state[i] : 1;
        for (guint i = 0; i < self->n_states; i++) {
            const SxExpr *level = model->variables[i].threshold;

            if (level && state[i] <= sx_expr_evaluate(level, model, state))
                state[i] = 0;
        }
    }
}

double
sx_script_absolute_tolerance(const SxScript *self, guint variable)
{
    const SxModel *model = self->model;
    g_autofree double *state = g_new(double, model->n_variables);
    const double *start = self->starts[0];
    double size = INFINITY;

    /* A population's rate is 0 where it is absent, at a state that is otherwise arbitrary. */
    for (guint i = 0; i < model->n_variables; i++) {
        state[i] = i == variable ? 0 : start[i] + sqrt(2.0 + i);
        size = start[i] != 0 ? fmin(size, fabs(start[i])) : size;
    }
    if (start[variable] > 0 &&
        sx_expr_evaluate_at(model->variables[variable].rate, model, G_E, state) == 0 &&
        !model->variables[variable].threshold)
        return SMALLEST_POPULATION;
    size = start[variable] != 0 ? fabs(start[variable]) : fmin(size, 1);
    return fmax(pow(10, floor(log10(size * RELATIVE_FLOOR))), SMALLEST_POPULATION);
}

static void
choose_method(SxScript *self)
{
    const SxStudy *study = &self->document->study;

    self->method = study->method;
    if (self->noise) {
        self->method.scheme = SX_SCHEME_EULER;
        if (self->method.step == 0)
            self->method.step = study->time / N_NOISY_STEPS;
    }
    if (!self->model->is_map && self->method.scheme == SX_SCHEME_ADAPTIVE &&
        sx_script_orbit_slides(self->document, self->starts[0]))
        sx_script_refuse(self, _("an orbit that slides along a switching line, unless a line such "
                                 "as “method rk4 step 0.001” asks for an approximation"));
}

static void
write_script(SxScript *self)
{
    const SxModel *model = self->model;

    check_model(self);
    if (self->refusal)
        return;

    /* Of names that clash, the variables keep theirs. */
    for (guint i = 0; i < model->n_variables; i++)
        add_identifier(self, model->variables[i].name, FALSE);
    for (guint i = 0; i < model->n_functions; i++)
        add_identifier(self, model->functions[i].name, TRUE);
    collect_formulas(self);
    if (model->n_sources > 0 && !model->is_map)
        collect_noise(self);
    collect_starts(self);
    choose_method(self);
    if (self->refusal)
        return;
    self->dialect->write(self);
    if (self->writer.missing)
        refuse_named(self, _("this function"), self->writer.missing);
    if (self->writer.too_long)
        sx_script_refuse(self, _("a model of this size"));
}

char *
sx_script_export(SxDocument *document, SxScriptLanguage language, GError **error)
{
    const SxModel *model = &document->model;
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GHashTable) identifiers =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) defined = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) global = g_hash_table_new(NULL, NULL);
    SxScript self = {
        .dialect = dialects[language],
        .document = document,
        .model = model,
        .writer = {&dialects[language]->syntax, text, &self},
        .identifiers = identifiers,
        .taken = taken,
        .defined = defined,
        .global = global,
        .n_states = model->n_variables - (model->is_map ? 0 : model->n_delayed),
    };

    write_script(&self);
    if (self.refusal)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                    _("the script for %s cannot express %s"), self.dialect->name, self.refusal);
    sx_arena_clear(&self.arena);
    return self.refusal ? NULL : g_string_free(g_steal_pointer(&text), FALSE);
}
