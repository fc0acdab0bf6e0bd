/* The equilibria and cycles of a model in its own box. */
#pragma once

#include "analysis/cycles/cycles.h"
#include "analysis/ranges/auto-range.h"
#include "base/setup.h"
#include "lang/document.h"
#include "support/support.h"

#define PLANE(size) "\nvar x in [-" #size ", " #size "]\nvar y in [-" #size ", " #size "]\n"
#define QUADRANT(size) "\nvar x in [0, " #size "]\nvar y in [0, " #size "]\n"

typedef struct {
    SxSearch search;
    GPtrArray *equilibria;
    GPtrArray *cycles; /* NULL until asked for */
} Findings;

/* With the automatic ranges that the window and the commands give it. */
static inline SxSystem *
sx_test_ranged_system(const char *text)
{
    g_autoptr(SxSystem) plain = sx_test_system(text);

    return sx_document_compile_with_auto_range(sx_document_of(plain), NULL);
}

/* Takes @system. */
static inline Findings
find_equilibria(SxSystem *system)
{
    Findings self = {{system, sx_system_get_box(system)}};
    self.equilibria = sx_equilibria_find(&self.search, NULL);
    return self;
}

static inline Findings
find_cycles(SxSystem *system)
{
    Findings self = find_equilibria(system);
    self.cycles = sx_cycles_find(&self.search, self.equilibria, NULL);
    return self;
}

static inline void
findings_clear(Findings *self)
{
    g_clear_pointer(&self->cycles, g_ptr_array_unref);
    g_ptr_array_unref(self->equilibria);
    sx_system_unref(self->search.system);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Findings, findings_clear)

/* @model is a text, or else the name of a gallery model. */
static inline SxSystem *
load_model(const char *model, const char *preset)
{
    return strchr(model, '=') ? sx_test_system(model) : sx_test_gallery_system(model, preset);
}

/* Adds a test for each row of a table whose rows have a name. */
#define ADD_TABLE(prefix, table, test)                                                             \
    for (guint row = 0; row < G_N_ELEMENTS(table); row++) {                                        \
        g_autofree char *path = g_strconcat(prefix, (table)[row].name, NULL);                      \
        g_test_add_data_func(path, &(table)[row], test);                                           \
    }
