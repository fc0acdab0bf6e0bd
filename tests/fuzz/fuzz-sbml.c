/* An SBML text is refused with a place, or gives a text that parses. */
#include "target.h"

#include "io/import/sbml/sbml.h"
#include "lang/document.h"

#define MATH(formula) "<math xmlns='http://www.w3.org/1998/Math/MathML'>" formula "</math>"

GStrv
sx_fuzz_seeds(void)
{
    static const char *const seeds[] = {
        "<sbml xmlns='http://www.sbml.org/sbml/level1' level='1' version='2'><model>\n"
        "<listOfCompartments><compartment name='c' volume='2'/></listOfCompartments>\n"
        "<listOfSpecies><species name='S' compartment='c' "
        "initialAmount='3'/></listOfSpecies>\n"
        "<listOfReactions><reaction name='R'><listOfReactants><speciesReference "
        "species='S'/>"
        "</listOfReactants><kineticLaw formula='c*S^2/(1 + exp(-S))'/></reaction>"
        "</listOfReactions></model></sbml>",
        "<sbml xmlns='http://www.sbml.org/sbml/level2' level='2' version='1'>\n"
        "<model name='A name, which becomes the title: \"quoted\" \\ # x = 1'>\n"
        "<notes><p>Notes become comments, whatever they hold. They may look like statements:\n"
        "orbit x = 5, or x' = -x; they may be long enough to need several lines.</p></notes>\n"
        "<listOfParameters><parameter id='x' value='1' "
        "constant='false'/></listOfParameters>\n"
        "<listOfEvents><event><trigger>" MATH(
            "<apply><gt/><ci>x</ci><cn>2</cn></"
            "apply>") "</"
                      "trigger><"
                      "listOfEventAssignments><"
                      "eventAssignment "
                      "variable='x'>" MATH("<pi/>") "</"
                                                    "eventAssignment><"
                                                    "/listOfEventAssig"
                                                    "nments></event></"
                                                    "listOfEvents></"
                                                    "model></sbml>",
        NULL,
    };
    return g_strdupv((char **)seeds);
}

gboolean
sx_fuzz_read(const guint8 *data, gsize size)
{
    g_autofree char *text = sx_fuzz_decode(data, size);
    if (!text)
        return FALSE;

    g_autoptr(GError) error = NULL;
    g_autofree char *imported = sx_sbml_import(text, NULL, &error);
    if (!imported) {
        sx_fuzz_check_error(error, text);
        return FALSE;
    }

    g_autoptr(SxDocument) document = sx_document_parse(imported, &error);
    g_assert_no_error(error);
    return TRUE;
}
