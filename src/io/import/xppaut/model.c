#include "io/import/xppaut/model.h"

#include "base/number.h"
#include "io/import/xppaut/events.h"
#include "io/import/xppaut/noise.h"
#include "io/import/xppaut/tables.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    SxXppImporter *importer;
    SxXppNoise *noise;
    const SxXppEntry *entry;
    SxSpan origin;
    const char *comment; /* the entry's, until a line has taken it */
    GString *line;
    gboolean has_solved;
} Writer;

static void
end_line(Writer *self)
{
    if (self->comment)
        g_string_append_printf(self->line, "%s#%s", self->line->len > 0 ? "  " : "",
                               self->comment + 1);
    if (self->line->len > 0)
        sx_xpp_write_line(self->importer, self->origin, self->line->str);
    g_string_truncate(self->line, 0);
    self->comment = NULL;
}

static void
require_noise_free(Writer *self, const SxXppNode *formula)
{
    const SxXppNode *use = sx_xpp_noise_find(self->noise, formula);

    if (use)
        sx_xpp_refuse(self->importer, use->span, _("wiener terms outside the equations"));
}

static void
write_equation(Writer *self, const SxXppSymbol *variable)
{
    if (sx_xpp_noise_find(self->noise, variable->formula)) {
        g_string_append_printf(self->line, "d%s = ", variable->name);
        sx_xpp_noise_print(self->noise, variable->formula, self->line);
    } else {
        g_string_append_printf(self->line,
                               self->importer->is_map ? "%s(t + 1) = " : "%s' = ", variable->name);
        sx_xpp_node_print(variable->formula, self->line);
    }
    end_line(self);
}

/* `aux x=x` only asks XPPAUT to show what the document shows anyway. */
static gboolean
repeats_its_namesake(const SxXppSymbol *output)
{
    const SxXppNode *formula = output->formula;

    return formula->kind == SX_XPP_NODE_SYMBOL && formula->symbol->kind == SX_XPP_QUANTITY &&
           g_ascii_strcasecmp(formula->symbol->spelling, output->spelling) == 0;
}

static void
write_definition(Writer *self, SxXppSymbol *symbol)
{
    /* What has noise in it is written into the equations that use it. */
    if (sx_xpp_noise_find(self->noise, symbol->formula)) {
        if (symbol->kind == SX_XPP_OUTPUT)
            sx_xpp_note(self->importer, symbol->span,
                        _("“%s” is skipped, since white noise has no value to show"),
                        symbol->spelling);
        symbol->is_left_out = TRUE;
        return;
    }
    if (symbol->kind == SX_XPP_OUTPUT && repeats_its_namesake(symbol)) {
        symbol->name = symbol->formula->symbol->name;
        return;
    }

    g_string_append(self->line, symbol->name);
    for (guint i = 0; i < symbol->n_arguments; i++)
        g_string_append_printf(self->line, "%s%s", i == 0 ? "(" : ", ", symbol->arguments[i].name);
    g_string_append(self->line, symbol->n_arguments > 0 ? ") = " : " = ");
    sx_xpp_node_print(symbol->formula, self->line);
    end_line(self);
}

static void
write_parameters(Writer *self)
{
    for (guint i = 0; i < self->entry->n_symbols; i++) {
        const SxXppSymbol *parameter = self->entry->symbols[i];

        if (parameter->is_held)
            continue;
        g_string_append_printf(self->line, "%s%s = %s", self->line->len > 0 ? ", " : "param ",
                               parameter->name, sx_number_format(parameter->value).text);
        sx_xpp_print_range(parameter->range, self->line);
    }
    end_line(self);
}

static void
write_transition(Writer *self, const SxXppSymbol *chain, guint from, guint to)
{
    const SxXppNode *rate = chain->rates[from * chain->n_states + to];

    require_noise_free(self, rate);
    if (self->importer->error)
        return;
    g_string_append_printf(self->line, "switch %s -> %s at ", chain->state_names[from],
                           chain->state_names[to]);
    sx_xpp_node_print(rate, self->line);
    end_line(self);
}

/* The document starts in the state that is named first, and knows only states that are named. So
 * the transition from each state to the next is written even if its rate is 0. */
static void
write_markov(Writer *self, const SxXppSymbol *chain)
{
    double start = chain->start ? sx_xpp_node_evaluate(chain->start) : 0;
    guint n = chain->n_states;

    if (!(start >= 0 && start < n && start == floor(start))) {
        sx_xpp_fail(self->importer, SX_SOURCE_ERROR_MEANING, chain->span,
                    _("“%s” must start at a whole number from 0 to %u"), chain->spelling, n - 1);
        return;
    }

    for (guint i = 0; i < n; i++) {
        guint from = ((guint)start + i) % n;

        for (guint ahead = 1; ahead < n; ahead++) {
            guint to = (from + ahead) % n;

            if ((ahead == 1 && i + 1 < n) || !sx_xpp_node_is_number(chain->rates[from * n + to], 0))
                write_transition(self, chain, from, to);
        }
    }

    g_string_append_printf(self->line, "%s = %s", chain->name, chain->state_names[1]);
    for (guint i = 2; i < n; i++)
        g_string_append_printf(self->line, " + %u*%s", i, chain->state_names[i]);
    end_line(self);
}

/* All unknowns stand in one statement, at the first of them. */
static void
write_constraints(Writer *self, const SxXppSymbol *first)
{
    const GPtrArray *quantities = self->importer->symbols[SX_XPP_QUANTITY];
    const GPtrArray *constraints = self->importer->constraints;
    guint count = 0;

    for (guint i = first->index; i < quantities->len; i++) {
        const SxXppSymbol *unknown = quantities->pdata[i];

        if (!unknown->is_unknown)
            continue;
        g_string_append_printf(self->line, "%s%s near ", count++ > 0 ? ", " : "solve ",
                               unknown->name);
        sx_xpp_node_print(unknown->formula, self->line);
    }
    if (count != constraints->len)
        sx_xpp_fail(self->importer, SX_SOURCE_ERROR_MEANING, first->span,
                    _("each “solve” needs one algebraic equation “0=…”"));
    for (guint i = 0; i < constraints->len; i++) {
        require_noise_free(self, constraints->pdata[i]);
        g_string_append(self->line, i > 0 ? ", " : ": ");
        sx_xpp_node_print(constraints->pdata[i], self->line);
        g_string_append(self->line, " = 0");
    }
    self->has_solved = TRUE;
    end_line(self);
}

static void
write_symbol(Writer *self, SxXppSymbol *symbol)
{
    if (symbol->kind == SX_XPP_VARIABLE) {
        write_equation(self, symbol);
    } else if (symbol->kind == SX_XPP_MARKOV) {
        write_markov(self, symbol);
    } else if (symbol->table) {
        sx_xpp_print_table(symbol, self->line);
        end_line(self);
    } else if (symbol->is_unknown) {
        if (!self->has_solved)
            write_constraints(self, symbol);
    } else if (symbol->formula && !symbol->is_held && symbol->kind != SX_XPP_NETWORK) {
        write_definition(self, symbol);
    } else if (symbol->kind == SX_XPP_CONSTANT) {
        g_string_append_printf(self->line, "%s = %s", symbol->name,
                               sx_number_format(symbol->value).text);
        end_line(self);
    }
}

static void
write_reset(Writer *self, const SxXppEvent *event, const SxXppChanges *assignments)
{
    if (assignments->count == 0)
        return;
    require_noise_free(self, event->condition);
    for (guint i = 0; i < assignments->count; i++)
        require_noise_free(self, assignments->items[i].value);
    if (!self->importer->error)
        sx_xpp_print_reset(self->importer, event, assignments, self->line);
}

static void
write_entry(Writer *self, const SxXppEntry *entry)
{
    self->entry = entry;
    self->origin = sx_xpp_line_span(entry->line);
    self->comment = entry->line->comment;
    if (!*entry->line->text && !self->comment)
        sx_xpp_write_gap(self->importer);

    if (entry->n_symbols > 0 && entry->symbols[0]->kind == SX_XPP_PARAMETER)
        write_parameters(self);
    for (guint i = 0; i < entry->n_symbols; i++)
        write_symbol(self, entry->symbols[i]);
    if (entry->event)
        write_reset(self, entry->event, &entry->event->assignments);
    end_line(self);
}

static void
write_postponed(Writer *self, const SxXppEntry *entry)
{
    self->entry = entry;
    self->origin = sx_xpp_line_span(entry->line);
    if (entry->event)
        write_reset(self, entry->event, &entry->event->postponed);
    end_line(self);
}

static void
write_held(SxXppImporter *self, const SxXppSymbol *symbol)
{
    g_autofree char *equation = g_strconcat(symbol->name, "' = 0", NULL);

    if (symbol->kind == SX_XPP_PARAMETER)
        sx_xpp_note(self, symbol->span, _("an event sets “%s”, so it becomes a variable"),
                    symbol->spelling);
    else if (symbol->derived)
        sx_xpp_note(self, symbol->span,
                    _("“%s” keeps its value during a run, so it becomes a variable"),
                    symbol->spelling);
    else
        sx_xpp_note(self, symbol->span,
                    _("the variable “%s” is added, so that events at one time see what they see in "
                      "XPPAUT"),
                    symbol->name);
    sx_xpp_write_line(self, symbol->span, equation);
}

void
sx_xpp_write_model(SxXppImporter *self)
{
    g_autoptr(SxXppNoise) noise = sx_xpp_noise_new(self);
    g_autoptr(GString) line = g_string_new(NULL);
    Writer writer = {.importer = self, .noise = noise, .line = line};

    for (guint i = 0; i < self->entries->len && !self->error; i++)
        write_entry(&writer, &g_array_index(self->entries, SxXppEntry, i));
    if (self->constraints->len > 0 && !writer.has_solved)
        sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, ((SxXppNode *)self->constraints->pdata[0])->span,
                    _("an algebraic equation needs an unknown, such as “solve y=1”"));
    for (guint i = 0; i < self->added->len && !self->error; i++) {
        writer.origin = ((SxXppSymbol *)self->added->pdata[i])->span;
        write_definition(&writer, self->added->pdata[i]);
    }
    for (guint i = 0; i < self->entries->len && !self->error; i++)
        write_postponed(&writer, &g_array_index(self->entries, SxXppEntry, i));

    /* After the true variables, which are thus still the first. */
    for (guint kind = 0; kind < SX_XPP_N_KINDS; kind++)
        for (guint i = 0; i < self->symbols[kind]->len; i++)
            if (((SxXppSymbol *)self->symbols[kind]->pdata[i])->is_held)
                write_held(self, self->symbols[kind]->pdata[i]);
}
