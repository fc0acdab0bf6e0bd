/* A topic supplies the text for one section of the findings panel, and uses no widgets. To add a
 * section, write a topic and list it in findings-panel.c. */
#pragma once

#include "figure/figure.h"
#include "figure/math/typeset.h"
#include "figure/plots/sketch.h"
#include "figure/style.h"

typedef void (*SxSketchFunc)(const SxPortrait *portrait, guint index, const SxSketch *sketch);
typedef SxTypeset *(*SxMathFunc)(const SxPortrait *portrait, guint index, double font_size,
                                 double max_width);

/* One row. All of it is Pango markup, and a part that stays empty is not shown. */
typedef struct {
    GString *title;
    GString *subtitle;
    GString *warning;
    const char *meaning; /* a sentence of plain text; it starts as the topic's */
    GPtrArray *details;  /* key, value, key, value…; NULL unless the row is selected */

    /* Mathematics and a small plot under the details; either may be NULL. */
    SxMathFunc typeset;
    SxSketchFunc sketch;
    int sketch_height; /* 0 for the usual one */
} SxDescription;

typedef struct {
    const char *title;    /* untranslated */
    const char *meaning;  /* likewise: a sentence on what its rows are */
    SxItemKind kind;      /* none if its rows stand for nothing on the plot */
    SxLayerSet layers;    /* it is out of date while one of these is stale */
    gboolean only_listed; /* or while the portrait's lists are */

    guint (*count)(const SxPortrait *portrait);
    void (*describe)(const SxPortrait *portrait, guint index, SxDescription *description);
    /* The symbol of a row that has no kind. May be NULL. */
    SxStyle (*style)(const SxPortrait *portrait, guint index, const SxTheme *theme);
    /* What to say instead of rows. If this is NULL or gives NULL, the section is hidden then. */
    const char *(*explain_empty)(const SxPortrait *portrait);
    /* A footnote under the rows, which the caller frees. It may be NULL, or return NULL. */
    char *(*footnote)(const SxPortrait *portrait);
} SxTopic;

extern const SxTopic sx_equilibria_topic;
extern const SxTopic sx_reproduction_topic;
extern const SxTopic sx_totals_topic;
extern const SxTopic sx_outside_topic;
extern const SxTopic sx_environments_topic;
extern const SxTopic sx_risk_topic;
extern const SxTopic sx_invasions_topic;
extern const SxTopic sx_cycles_topic;
extern const SxTopic sx_orbits_topic;
extern const SxTopic sx_exponents_topic;
extern const SxTopic sx_basins_topic;
extern const SxTopic sx_regions_topic;
extern const SxTopic sx_candidates_topic;
extern const SxTopic sx_notes_topic;

SxDescription sx_topic_describe(const SxTopic *self, const SxPortrait *portrait, guint index,
                                gboolean detailed);
const char *sx_topic_explain_empty(const SxTopic *self, const SxPortrait *portrait);

/* Whether what it says is of an earlier system than the portrait's. */
gboolean sx_topic_is_stale(const SxTopic *self, const SxPortrait *portrait);

void sx_description_clear(SxDescription *self);

/* Takes and frees both. */
void sx_description_add_detail(SxDescription *self, char *key, char *value);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxDescription, sx_description_clear)
