#include "app/jobs/subject.h"

SxSubject
sx_subject_of_figure(const SxFigure *figure)
{
    return (SxSubject){(SxDiagram *)figure->diagram, (SxRegimeMap *)figure->regimes,
                       (SxBifurcationSet *)figure->loci, figure->outdated};
}

SxSubject
sx_subject_copy(SxSubject self)
{
    return (SxSubject){self.diagram ? sx_diagram_ref(self.diagram) : NULL,
                       self.regimes ? sx_regime_map_ref(self.regimes) : NULL,
                       self.loci ? sx_bifurcation_set_ref(self.loci) : NULL, self.outdated};
}

void
sx_subject_clear(SxSubject *self)
{
    g_clear_pointer(&self->diagram, sx_diagram_unref);
    g_clear_pointer(&self->regimes, sx_regime_map_unref);
    g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
}

gboolean
sx_subject_equal(SxSubject a, SxSubject b)
{
    return a.diagram == b.diagram && a.regimes == b.regimes && a.loci == b.loci &&
           a.outdated == b.outdated;
}
