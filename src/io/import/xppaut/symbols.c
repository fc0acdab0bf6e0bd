#include "io/import/xppaut/symbols.h"

#include "io/import/xppaut/formula.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>

#define MAX_SYMBOLS (SX_MAX_VARIABLES + SX_MAX_PARAMETERS + SX_MAX_DEFINITIONS)

static void
check_declaration(SxXppImporter *self, const SxXppSymbol *symbol)
{
    const char *spelling = symbol->spelling;

    if (strlen(spelling) > SX_MAX_NAME_LENGTH)
        sx_xpp_fail(self, SX_SOURCE_ERROR_LIMIT, symbol->span,
                    _("this name is too long: the limit is %d characters"), SX_MAX_NAME_LENGTH);
    if (symbol->index >= MAX_SYMBOLS)
        sx_xpp_fail(self, SX_SOURCE_ERROR_LIMIT, symbol->span,
                    _("there are too many names: the limit is %d"), MAX_SYMBOLS);
    if (symbol->kind == SX_XPP_OUTPUT)
        return;

    gboolean usable = sx_xpp_name_length(spelling) == strlen(spelling);
    if (*spelling && !usable &&
        (symbol->kind == SX_XPP_PARAMETER || symbol->kind == SX_XPP_CONSTANT))
        sx_xpp_note(self, symbol->span,
                    _("as in XPPAUT, “%s” is a name that no formula can use, and has no effect"),
                    spelling);
    else if (!*spelling || !usable)
        sx_xpp_fail(self, SX_SOURCE_ERROR_SYNTAX, symbol->span, _("“%s” is not a name"), spelling);
    if (sx_xpp_find(self, spelling) || g_ascii_strcasecmp(spelling, "t") == 0 ||
        g_ascii_strcasecmp(spelling, "pi") == 0)
        sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, symbol->span,
                    _("the name “%s” is taken; XPPAUT ignores the case of letters"), spelling);
}

SxXppSymbol *
sx_xpp_add_symbol(SxXppImporter *self, SxXppKind kind, const char *spelling, SxSpan span)
{
    SxXppSymbol *symbol = sx_arena_new(&self->arena, SxXppSymbol, 1);

    *symbol = (SxXppSymbol){
        .kind = kind,
        .spelling = spelling,
        .span = span,
        .index = self->symbols[kind]->len,
    };
    g_ptr_array_add(self->symbols[kind], symbol);
    return symbol;
}

SxXppNode *
sx_xpp_add_quantity(SxXppImporter *self, const char *spelling, SxXppNode *formula)
{
    SxXppSymbol *quantity = sx_xpp_add_symbol(
        self, SX_XPP_QUANTITY, sx_arena_copy_text(&self->arena, spelling, strlen(spelling)),
        formula->span);

    quantity->formula = formula;
    g_ptr_array_add(self->added, quantity);
    return sx_xpp_node_symbol(self, formula->span, quantity);
}

SxXppNode *
sx_xpp_add_member(SxXppImporter *self, SxXppSymbol *owner, guint index, SxXppNode *formula)
{
    g_autofree char *spelling = owner->kind == SX_XPP_WIENER
                                    ? g_strdup(owner->spelling)
                                    : g_strdup_printf("%s_%u", owner->spelling, index);
    SxXppNode *member = sx_xpp_add_quantity(self, spelling, formula);

    if (!owner->members)
        owner->members =
            sx_arena_own(&self->arena, g_hash_table_new(NULL, NULL), g_hash_table_unref);
    g_hash_table_insert(owner->members, GUINT_TO_POINTER(index), member);
    return member;
}

SxXppNode *
sx_xpp_find_member(const SxXppSymbol *owner, guint index)
{
    return owner->members ? g_hash_table_lookup(owner->members, GUINT_TO_POINTER(index)) : NULL;
}

SxXppSymbol *
sx_xpp_declare(SxXppImporter *self, SxXppKind kind, const char *spelling, SxSpan span)
{
    SxXppEntry *entry = &g_array_index(self->entries, SxXppEntry, self->entries->len - 1);
    SxXppSymbol *symbol = sx_xpp_add_symbol(self, kind, spelling, span);

    check_declaration(self, symbol);
    if (kind != SX_XPP_OUTPUT)
        g_hash_table_insert(self->by_name, g_ascii_strdown(spelling, -1), symbol);
    entry->symbols =
        sx_arena_grow(&self->arena, entry->symbols, entry->n_symbols, sizeof(SxXppSymbol *));
    entry->symbols[entry->n_symbols++] = symbol;
    return symbol;
}

SxXppSymbol *
sx_xpp_find(const SxXppImporter *self, const char *name)
{
    g_autofree char *key = g_ascii_strdown(name, -1);

    return g_hash_table_lookup(self->by_name, key);
}

SxXppSymbol *
sx_xpp_find_plotted(const SxXppImporter *self, const char *name)
{
    SxXppSymbol *symbol = sx_xpp_find(self, name);
    const GPtrArray *outputs = self->symbols[SX_XPP_OUTPUT];

    if (symbol && (symbol->kind == SX_XPP_VARIABLE || symbol->kind == SX_XPP_MARKOV))
        return symbol;
    for (guint i = 0; i < outputs->len; i++)
        if (g_ascii_strcasecmp(((SxXppSymbol *)outputs->pdata[i])->spelling, name) == 0)
            return outputs->pdata[i];
    return symbol && symbol->kind == SX_XPP_QUANTITY ? symbol : NULL;
}

static void
add_to_store(GPtrArray *store, SxXppSymbol *symbol)
{
    symbol->store = store;
    symbol->place = store->len;
    g_ptr_array_add(store, symbol);
}

/* XPPAUT has two arrays. One holds parameters, numbers, wieners and `!` quantities in the order
 * written. The other holds the variables, then the fixed quantities, then the Markov variables. */
void
sx_xpp_fill_stores(SxXppImporter *self)
{
    static const SxXppKind changing[] = {SX_XPP_VARIABLE, SX_XPP_QUANTITY, SX_XPP_MARKOV};

    for (guint i = 0; i < self->entries->len; i++) {
        const SxXppEntry *entry = &g_array_index(self->entries, SxXppEntry, i);

        for (guint k = 0; k < entry->n_symbols; k++) {
            SxXppSymbol *symbol = entry->symbols[k];

            if (symbol->kind == SX_XPP_PARAMETER || symbol->kind == SX_XPP_CONSTANT ||
                symbol->kind == SX_XPP_WIENER || symbol->derived)
                add_to_store(self->constant_store, symbol);
        }
    }
    for (guint k = 0; k < G_N_ELEMENTS(changing); k++) {
        for (guint i = 0; i < self->symbols[changing[k]]->len; i++) {
            SxXppSymbol *symbol = self->symbols[changing[k]]->pdata[i];

            if (!symbol->derived)
                add_to_store(self->variable_store, symbol);
        }
    }
}

/* Runs of what cannot stand in a name become one underscore. */
static GString *
make_plain(const char *spelling)
{
    GString *name = g_string_new(g_ascii_isdigit(*spelling) ? "_" : "");
    gboolean gap = FALSE;

    for (const char *c = spelling; *c; c++) {
        gboolean fits = g_ascii_isalnum(*c) || *c == '_';

        if (fits)
            g_string_append_printf(name, "%s%c", gap && name->len > 0 ? "_" : "", *c);
        gap = !fits;
    }
    return name->len > 0 ? name : g_string_assign(name, "aux");
}

/* The document's own words, which a name would hide or be taken for. */
static gboolean
is_reserved(const SxXppImporter *self, const char *name)
{
    static const char *const words[] = {"then", "else", "convolve", "normal", "uniform", NULL};

    if (g_strv_contains(words, name))
        return TRUE;
    for (guint op = 0; op < SX_N_OPS; op++)
        if (op != SX_OP_GAMMA && g_str_equal(name, sx_op_name(op)))
            return TRUE;
    if (self->symbols[SX_XPP_WIENER]->len == 0 || *name != 'd')
        return FALSE;

    const SxXppSymbol *differential = sx_xpp_find(self, name + 1);
    return g_str_equal(name, "dt") || name[1] == 'W' ||
           (differential && differential->kind == SX_XPP_VARIABLE);
}

/* @taken counts how often each name has been wanted. */
static const char *
claim(SxXppImporter *self, GHashTable *taken, const char *wanted, const char *suffix)
{
    g_autoptr(GString) name = g_string_new(wanted);

    if (g_hash_table_contains(taken, wanted) || is_reserved(self, wanted)) {
        guint count = GPOINTER_TO_UINT(g_hash_table_lookup(taken, wanted));

        do {
            g_string_printf(name, "%s%s%s", g_str_has_prefix(wanted, "dW") ? "_" : "", wanted,
                            suffix);
            if (count++ > 0)
                g_string_append_printf(name, "%u", count);
        } while (g_hash_table_contains(taken, name->str) || sx_xpp_find(self, name->str));
        g_hash_table_insert(taken, g_strdup(wanted), GUINT_TO_POINTER(count));
    }
    g_hash_table_insert(taken, g_strdup(name->str), NULL);
    return sx_arena_copy_text(&self->arena, name->str, name->len);
}

/* An argument hides the name that it spells, in the document as it did in the file. */
static void
name_arguments(SxXppImporter *self, SxXppSymbol *function, GHashTable *taken)
{
    for (guint i = 0; i < function->n_arguments; i++) {
        SxXppSymbol *argument = &function->arguments[i];
        g_autoptr(GString) plain = make_plain(argument->spelling);

        argument->name =
            is_reserved(self, plain->str) || !g_str_equal(plain->str, argument->spelling)
                ? claim(self, taken, plain->str, "_")
                : argument->spelling;
    }
}

static void
name_states(SxXppImporter *self, SxXppSymbol *chain, GHashTable *taken)
{
    chain->state_names = sx_arena_new(&self->arena, const char *, chain->n_states);
    for (guint i = 0; i < chain->n_states; i++) {
        g_autofree char *wanted = g_strdup_printf("%s_is_%u", chain->name, i);

        chain->state_names[i] = claim(self, taken, wanted, "_");
    }
}

void
sx_xpp_choose_names(SxXppImporter *self)
{
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    g_hash_table_insert(taken, g_strdup("t"), NULL);
    g_hash_table_insert(taken, g_strdup("pi"), NULL);

    /* Where names clash, the symbol of the later kind is renamed. */
    for (guint kind = 0; kind < SX_XPP_N_KINDS; kind++) {
        for (guint i = 0; i < self->symbols[kind]->len; i++) {
            SxXppSymbol *symbol = self->symbols[kind]->pdata[i];
            g_autoptr(GString) plain = make_plain(symbol->spelling);

            symbol->name = claim(self, taken, plain->str, kind == SX_XPP_OUTPUT ? "_aux" : "_");
            name_arguments(self, symbol, taken);
            name_states(self, symbol, taken);
        }
    }
}
