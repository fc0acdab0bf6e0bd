/* Where a document's settings stand in its text, for the edits. Private to this folder. */
#pragma once

#include "lang/capacity.h"
#include "model/expr.h"

#define SX_NO_PRESET (-1)

/* A ghost has the parts of a preset, and a number beyond those of the presets. */
#define SX_GHOST_PRESET(comparison) (SX_MAX_PRESETS + (int)(comparison))

/* And so has a panel of the sheet. */
#define SX_PANEL_PRESET(panel) (SX_GHOST_PRESET(SX_MAX_COMPARISONS) + (int)(panel))

typedef enum {
    SX_SITE_VERSION,
    SX_SITE_VALUES, /* a preset's `a = 1, b = 2` */
    SX_SITE_VIEW,
    SX_SITE_CAMERA,
    SX_SITE_ORBIT,
    SX_SITE_START_TIME,
    SX_SITE_TIME,
    SX_SITE_TRANSIENT,
    SX_SITE_METHOD,
    SX_SITE_SEED,
    SX_SITE_PERIOD,
    SX_SITE_INDIVIDUALS,
    SX_SITE_HORIZON,
    SX_SITE_MOMENT,
    SX_SITE_SLICE,
    SX_SITE_SECTION,
    SX_SITE_LYAPUNOV,
    SX_SITE_DULAC,
    SX_SITE_INFECTED,
    SX_SITE_PASSAGE,
    SX_SITE_SERIES,
    SX_SITE_FIT,
    SX_SITE_DIAGRAM,
    SX_SITE_REGIMES,
    SX_SITE_RETURNS,
    SX_SITE_SHOW,
    SX_SITE_HIDE,
    SX_SITE_LIMITS,
    SX_SITE_SCALES,
    SX_SITE_GRAPH,
    SX_SITE_STYLE,
    SX_SITE_NOTE,
    SX_SITE_PRESET,
    SX_SITE_COMPARISON,
    SX_SITE_DATA,
    SX_SITE_FIGURE,
    SX_SITE_PANEL,
} SxSiteKind;

typedef struct {
    guint index; /* of the parameter or variable */
    double value;
    const SxExpr *formula;
    SxSpan span;
} SxValueSite;

/* A statement, without its comment. */
typedef struct {
    SxSiteKind kind;
    int preset; /* that it is part of */
    SxSpan span;
    SxValueSite *values;
    guint n_values;

    /* A start that is written as x(0) = 1 and y(0) = 2 may be scattered among the equations. Its
     * span is then only the place beside which new lines go. */
    SxSpan *pieces;
    guint n_pieces;
} SxSite;

typedef struct {
    SxSpan value;
    SxSpan range; /* from the end of the value through `in […] log`; may be empty */
} SxParameterSite;

/* Each span is empty where there is no such statement. */
typedef struct {
    SxSpan equation;
    gboolean as_printed; /* of higher order, not solved for its derivative, or in LaTeX */
    SxSpan extinction;   /* the whole `extinct` statement */
    SxSpan threshold;    /* its formula */
    SxSpan name;         /* in its `var` statement */
    SxSpan label;        /* from the end of its range through the label; may be empty */
} SxVariableSite;

typedef struct {
    SxSite *sites; /* those of one kind are in the order written */
    guint n_sites;
    SxParameterSite *parameters;
    guint n_parameters;
    SxSpan title; /* the statement; empty if there is none */
    SxVariableSite *variables;
    guint n_variables;
    gboolean has_families; /* so that one span may stand for several values */
} SxOutline;
