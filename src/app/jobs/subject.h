/* What a plot of parameters shows. Any of it may be NULL. */
#pragma once

#include "figure/figure.h"

typedef struct {
    SxDiagram *diagram;
    SxRegimeMap *regimes;
    SxBifurcationSet *loci;
    gboolean outdated;
} SxSubject;

/* Borrows from @figure. */
SxSubject sx_subject_of_figure(const SxFigure *figure);

/* A copy with references of its own, which sx_subject_clear() drops. */
SxSubject sx_subject_copy(SxSubject self);
void sx_subject_clear(SxSubject *self);

gboolean sx_subject_equal(SxSubject a, SxSubject b);
