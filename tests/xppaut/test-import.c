/* The values are what XPPAUT 6.11 gives for the same lines. */
#include "integrate/follow.h"
#include "io/import/xppaut/xppaut.h"

#include <glib/gstdio.h>

static char *
import(const char *text, GPtrArray *notes)
{
    g_autoptr(GError) error = NULL;
    char *imported = sx_xppaut_import(text, NULL, notes, &error);

    if (!imported)
        g_error("“%s” is refused: %s", text, error->message);
    return imported;
}

static void
assert_holds(const char *text, const char *words)
{
    if (!strstr(text, words))
        g_error("“%s” is not in “%s”", words, text);
}

typedef struct {
    const char *text;
    double value; /* of the last variable at t = 1 */
} Outcome;

static void
check_outcomes(const Outcome *outcomes, guint count)
{
    for (guint i = 0; i < count; i++) {
        g_autofree char *text = import(outcomes[i].text, NULL);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, 1);
        double value = sx_test_variable(orbit, sx_orbit_get_summary(orbit)->dimension - 1)->final;

        if (!(fabs(value - outcomes[i].value) < 1e-6))
            g_error("“%s” gives %g, not %g", outcomes[i].text, value, outcomes[i].value);
    }
}

static void
test_formulas(void)
{
    static const Outcome outcomes[] = {
        {"x'=2^3^2", 64},
        {"x'=-2^2+2**3", 4},
        {"x'=3/2/2-1-1", -1.25},
        {"x'=1+2<4", 2},
        {"x'=2*3>5", 0},
        {"x'=1|0&0", 1},
        {"x'=1+1&0+1", 2},
        {"x'=not(0)+1", 2},
        {"x'=heav(0)+10*mod(-1,3)+100*flr(-1.5)", -179},
        {"x'=if(1>2)then(3)else(4)+1", 5},
        {"x'=1e-1+1.e1+.5E+1", 15.1},
        {"x'=erfc(0)+log(exp(2))", 3},
        {"x'=1e17*erfc(6)", 2.1519737},
        {"x'=sum(1,4)of(i'^2)", 30},
        {"x'=f(2,3)\nf(a,B)=A-b", -1},
        {"x'=f(2)\nf(t)=t*3", 6},
    };

    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_statements(void)
{
    static const Outcome outcomes[] = {
        {"DX/DT=A+b+c\np a=1 B=2\nnum c=4", 7},
        {"x'=b\nparams a=2\n!b=a^2", 4},
        {"x'=0\ni x=2", 2},
        {"x'=0\ninit x=2\nx(0)=5", 5},
        {"d=4\np=d+1\nx'=p", 5},
        {"x'=e+time\npar e=3,time=1", 4},
        {"x'=t\n@ t0=2", 2.5},
        {"x'=-x\ninit x=1\n@ meth=Euler,dt=.25", 0.31640625},
        {"x'=-x\ninit x=1\n@ meth=rk4,dt=.25", 1 / G_E},
        {"% one\n\" two {a=1}\nx'=a+b\npar a=1,\\\nb=2\nd\ny'=(", 3},
    };

    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_arrays(void)
{
    static const Outcome outcomes[] = {
        {"x[1..3]'=[j]*2+[j+1]", 10},
        {"x[1..3]'=0\nx[1..3](0)=[j]/2", 1.5},
        {"x0'=1\nx[1..2]'=x[j-1]", 1.0 / 6},
        {"%[1..2]\nu[j]'=[j]\nv[j]'=u[j]\n%", 1},
        {"x[1..3]'=[j]\ny'=sum(0,2)of(shift(x1,i'))", 3},
    };

    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_events(void)
{
    static const Outcome outcomes[] = {
        {"x'=1\ny'=0\nglobal 1 x-.3 {x=0;y=y+1}", 3},
        {"x'=-1\ny'=0\nglobal -1 {x+.3} {y=y+x;x=0}", -0.9},
        {"x'=1\ny'=0\nglobal 1 x-.3 {x=0;y=x+1}", 1},
        {"x'=1\ny'=0\nz'=0\nglobal 1 x-.7 {y=1}\nglobal 1 x-.7 {z=y+1}", 2},
        {"x'=0\ny'=0\npar a=2\ninit x=3\nglobal 0 t {y=a*x}", 6},
        {"x'=a\npar a=1\nglobal 1 t-.5 {a=a+x}", 1.5},
    };

    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* These read the variable named z, since the import may add others after it. */
static void
check_z(const Outcome *outcomes, guint count)
{
    for (guint i = 0; i < count; i++) {
        g_autofree char *text = import(outcomes[i].text, NULL);
        g_autoptr(SxDocument) document = sx_document_parse(text, NULL);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, 1);
        double value = sx_test_variable(orbit, sx_document_find_coordinate(document, "z"))->final;

        if (!(fabs(value - outcomes[i].value) < 1e-6))
            g_test_fail_printf("“%s” gives %g, not %g", text, value, outcomes[i].value);
    }
}

#define XYZ "x'=1\ny'=0\nz'=0\n"
#define MIDWAY "global 1 x-.5005 "

static void
test_parameters_change_last(void)
{
    static const Outcome outcomes[] = {
        {XYZ "par a=1\n" MIDWAY "{a=5;z=a}", 1},
        {XYZ "par a=1\n" MIDWAY "{a=5}\n" MIDWAY "{z=a}", 1},
        {XYZ "par a=1\n" MIDWAY "{a=5;y=1}\nglobal 1 y-.5 {z=a}", 5},
        {XYZ "par a=1\n" MIDWAY "{a=a+1}\n" MIDWAY "{a=a+3}\nglobal 1 x-.7005 {z=a}", 4},
        {XYZ "par a=1\n!b=2*a\n" MIDWAY "{a=2}\n" MIDWAY "{z=b}", 2},
        {XYZ "par a=1\nf(u)=u*a*y\n" MIDWAY "{a=5;y=3;z=f(2)}", 6},
    };

    check_z(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_fixed_quantities_stay(void)
{
    static const Outcome outcomes[] = {
        {XYZ "q=2*y\n" MIDWAY "{y=3;z=q+1}", 1},
        {XYZ "q=2*y\n" MIDWAY "{y=3}\n" MIDWAY "{z=q+1}", 1},
        {XYZ "q=2*y\n" MIDWAY "{y=3}\nglobal 1 y-1 {z=q+1}", 1},
        {XYZ "q=2*y\n" MIDWAY "{y=3}\nglobal 1 x-.7005 {z=q+1}", 7},
        {XYZ "q=2*y\n" MIDWAY "{y=3}\nglobal 1 q-1 {z=q+1}", 7},
        {XYZ "u'=1\nq=2*y\n" MIDWAY "{y=3}\nglobal 1 u-.5005 {z=q+1}", 1},
    };

    check_z(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_events_of_sign_zero(void)
{
    static const Outcome outcomes[] = {
        {XYZ "global 0 t {y=2}\nglobal 1 y-1 {z=z+1}", 1},
        {XYZ "global 0 t {y=2}\nglobal -1 y-1 {z=z+1}", 0},
        {XYZ "global 0 t {y=2}\nglobal 0 y-1 {z=z+1}", 1},
        {XYZ "global 0 t {z=z+1}", 2},
        {XYZ "global 0 x {z=4}", 4},
        {XYZ "global 0 x-.5005 {z=4}", 0},
        {XYZ "global 0 t-.5 {z=t}\n@ t0=.5", 0.5},
        {XYZ "global 0 t {z=4}\n@ t0=1", 0},
        {XYZ "q=y+1\nglobal 0 t {z=q}", 0},
        {XYZ "par a=2\nnumber n=3\nf(u)=u*a\n!b=2*a\nglobal 0 t {z=n*f(b)}", 24},
        {"z'=a\npar a=1\nglobal 0 t {a=3}", 3},
        {XYZ "global 1 x-.3005 {x=-1}\nglobal 0 x+.50025 {z=z+1}", 1},
        {XYZ "global 0 y-1 {z=2*z}\n" MIDWAY "{y=3}\n" MIDWAY "{z=1}", 2},
    };

    check_z(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_derived_quantities_are_held(void)
{
    static const Outcome outcomes[] = {
        {"x'=-x\nz'=b\n!b=x\ninit x=4", 4},
        {"x'=-x\nz'=b\n!b=x\ninit x=4\nglobal 0 t {x=2}", 2},
        {"z'=b\n!b=t+1\n@ t0=2", 1},
        {"x'=1\nz'=c\nf(u)=u*x\n!b=f(2)\n!c=b+1\ninit x=3", 7},
        {"z'=b\nq=2*a\n!b=q\npar a=2", 0},
        {"x'=1\nz'=b\n!b=2*a\npar a=1\n" MIDWAY "{a=2}", 2.999},
        {"x'=1\nz'=b\n!b=x\npar c=0\n" MIDWAY "{c=2}", 0.24999975},
        {"x'=1\nz'=b\n!b=x\npar c=0\n" MIDWAY "{c=2}\n" MIDWAY "{x=2}", 0.999},
        {"x'=0\nz'=b\n!b=x\nglobal 0 t {x=x+1}", 1},
    };

    check_z(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_euler_events(void)
{
    static const Outcome outcomes[] = {
        {"z'=1.5-z\nglobal 1 z-.2 {z=0}\n@ meth=euler,dt=.125", 0.062613666},
        {XYZ "global 1 x-.3 {x=0;z=z+t}\n@ meth=euler,dt=.125", 1.8},
    };

    check_z(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_shifts_and_names(void)
{
    static const Outcome outcomes[] = {
        {"z'=shift(a,1)+10*shift(a,2)\npar a=1\nnumber n=5\npar b=7", 75},
        {"z'=shift(n,-1)\npar a=1\nnumber n=5", 1},
        {"z'=shift(a,1)\npar a=1\n!d=a*9\npar b=7", 9},
        {"z'=shift(q,1)\nq=1\n!d=9\nr=4", 4},
        {"z'=shift(y,1)\nq=6\ny'=0", 6},
        {"z'=g.na+g_na+f(1)\npar g.na=2,g_na=3\nf(u.1)=u.1", 6},
        {"z'=a\nparam z(0)=-70, a=2", 2},
    };

    check_z(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_tables_and_networks(void)
{
    static const Outcome outcomes[] = {
        {"table w % 3 0 2 t^2\nx'=w(1.5)+10*w(3)+100*w(-1)", -27.5},
        {"table w % 3 0 1 a*t^2\npar a=4\nx'=w(t)", 1.5},
        {"f(u)=u*t\ntable w % 3 0 2 f(2)\nx'=w(1)", 2},
        {"table w % 3 -1 1 10^(t+1)\nu[0..2]=[j]+1\nspecial z=conv(even,3,1,w,u0)\nx'=z(0)", 212},
        {"table w % 3 -1 1 10^(t+1)\nu[0..2]=[j]+1\nspecial z=conv(period,3,1,w,u0)\nx'=z(0)", 213},
        {"table w % 3 -1 1 10^(t+1)\nu[0..2]=[j]+1\nspecial z=conv(0,3,1,w,u0)\nx'=z(2)", 32},
        {"table w % 4 0 3 t+1\nu[0..1]=10^[j]\nspecial z=mmult(2,2,w,u0)\nx'=z(1)", 43},
        {"table w % 2 0 1 t+2\ntable c % 2 0 1 1-t\nu[0..1]=10^[j]\n"
         "special z=sparse(2,1,w,c,u0)\nx'=z(0)",
         20},
    };

    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_table_file(void)
{
    g_autofree char *path = g_dir_make_tmp(NULL, NULL);
    g_autofree char *name = g_build_filename(path, "w.tab", NULL);
    g_autoptr(GFile) folder = g_file_new_for_path(path);

    g_file_set_contents(name, "3\r\n0\r\n1\r\n0\r\n4\r\n2\r\n", -1, NULL);
    g_autofree char *text = sx_xppaut_import("table w w.tab\nx'=w(t)", folder, NULL, NULL);
    g_autoptr(SxOrbit) orbit = sx_test_follow(text, 1);
    g_assert_cmpfloat_with_epsilon(sx_test_variable(orbit, 0)->final, 2.5, 1e-9);
    g_remove(name);
    g_rmdir(path);
}

/* These values are exact. */
static void
test_implicit_forms(void)
{
    static const Outcome outcomes[] = {
        {"x'=q\nq=y\n0=q^3-8\nsolve y=1", 2},
        {"x'=a*b\n0=a+b-3\n0=a-b-1\nsolv a\nsolv b", 2},
        {"x'=besselj(1.7,2)+lgamma(.3)", 0.5767248078 + 1.0957979948},
        {"u(t)=1+int{u}", G_E - 1},
        {"volt u=1+int{(t-t')*u}", 1.5430806348 - 1},
        {"k(t)=exp(-t)\nu(t)=1+int{k(t)#u}", 1},
    };

    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* So are these. */
static void
test_delays(void)
{
    const Outcome outcomes[] = {
        {"x'=-delay(x,0.7)\nx(0)=1", 0.045},
        {"x'=-delay(x,0.7)\ninit x=1", 0.7},
        {"x'=delay(x,2)\nx(0)=0+t\n@ t0=5", 3.5},
    };

    for (guint i = 0; i < G_N_ELEMENTS(outcomes); i++) {
        g_autofree char *text = import(outcomes[i].text, NULL);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, 1);

        g_assert_cmpfloat_with_epsilon(sx_test_variable(orbit, 0)->final, outcomes[i].value, 1e-6);
    }
}

static void
test_maps(void)
{
    static const Outcome outcomes[] = {
        {"x(t+1)=3*x+t\ninit x=2\n@ t0=5", 11},
        {"x'=3*x\ninit x=2\n@ meth=discrete", 6},
    };

    check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_text(void)
{
    static const char *const cases[][2] = {
        {"# prey\nN'=R*n\npar r=2", "# prey\nN' = r*N\nparam r = 2\n"},
        {"x'=1\naux P.E.=x^2", "P_E = x^2"},
        {"x'=1", "time 20"},
        {"x'=t\n@ t0=1900", "x' = t\n\norbit x = 0\nstart t = 1900"},
        {"x'=-delay(x,a+1)\npar a=1\nx(0)=1-t", "x' = -x(t - (a + 1))"},
        {"x'=-delay(x,1)\nx(0)=1-t", "history x = 1 - t\norbit x = 1"},
        {"x'=-delay(x,1)\ninit x=2", "history x = 0\norbit x = 2"},
        {"x(t+1)=delay(x,2)\ninit x=7", "orbit x = 7, x(t - 1) = 0, x(t - 2) = 0"},
        {"r=ran(2)\nx(t+1)=r+normal(1,3)", "r = uniform(0, 2)\nx(t + 1) = r + normal(1, 3)"},
        {"wiener w\nx(t+1)=x+w", "w = normal(0, 1)"},
        {"x[1..2]'=0\nx[1..2](0)=ran(1)", "drawn once"},
        {"x'=y\ny'=-x\n@ xp=y,yp=x,xlo=-2,xhi=3", "var y in [-2, 3]\nview y, x\n"},
        {"x'=a\npar a=1\nset up {a=2,x=3,total=5}", "preset \"up\": a = 2; orbit x = 3; time 5"},
        {"x'=0\ny'=0\nglobal 0 t {y=2*x}\nset up {x=3}", "preset \"up\": orbit x = 3, y = 2*3"},
        {"x'=a+b\npar a=0,b=1\n@ parmin=-3,s2=B,shi2=5", "a = 0 in [-3, 2], b = 1 in [0, 5]"},
        {"wiener w\nx'=-x+s*w\npar s=1", "dx = (-x) dt + s dW1"},
        {"markov z 2\n{0} {3}\n{4} {0}\nx'=z\ninit z=1",
         "switch z_is_1 -> z_is_0 at 4\nswitch z_is_0 -> z_is_1 at 3\nz = z_is_1\n"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = import(cases[i][0], NULL);

        assert_holds(text, cases[i][1]);
    }
}

static void
test_notes(void)
{
    static const char *const cases[][2] = {
        {"x'=a\npar a=1/2", "a=1/2 is read as 1"},         {"x'=1\nx(0)=2*3", "is read as 2"},
        {"x'=1\nbdry x-1", "boundary conditions"},         {"x'=1\ny'=x+1<2", "comparison binds"},
        {"x'=q\nq=r\nr=x", "before it is defined"},        {"x'=1\n@ total = 3", "is ignored"},
        {"x'=1\nset back {dt=-.01}", "“back” is skipped"}, {"x'=1\nparam x(0)=2", "has no effect"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
        g_autofree char *text = import(cases[i][0], notes);

        g_assert_cmpuint(notes->len, ==, 1);
        assert_holds(((GError *)notes->pdata[0])->message, cases[i][1]);
        assert_holds(text, "# Line 2 ");
    }
}

static void
assert_refused(const char *text, const char *place, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *imported = sx_xppaut_import(text, NULL, NULL, &error);

    g_assert_null(imported);
    sx_source_error_add_place(&error, "m", text);
    assert_holds(error->message, place);
    assert_holds(error->message, words);
}

static void
test_refusals(void)
{
    static const char *const cases[][2] = {
        {"y'=delay(2*x,1)", "delays of anything but"},
        {"y(t)=1+int[.5]{exp(-t)#y}", "singular"},
        {"y'=int{exp(-t*t')*y}", "no function of t - t'"},
        {"y'=int{exp(-t^2)#y}", "a kernel must be"},
        {"table w w.tab", "no file “w.tab”"},
        {"table w % 1 0 1 t", "number of points"},
        {"special z=gill(0,x)\ny'=z(0)", "“special” arrays"},
        {"special z=conv(0,1,2,w,x)\ntable w % 3 0 1 t\ny'=z(0)", "need 5 values"},
        {"0=x+1", "needs an unknown"},
        {"solve y=1", "needs one algebraic equation"},
        {"y'=ran(1)", "wiener"},
        {"y'=w^2\nwiener w", "linear"},
        {"#include more.ode", "included"},
        {"y[1..2]'=[j", "index"},
        {"y'=z", "unknown name “z”"},
        {"X'=2", "taken"},
        {"y'=(x", "expected “)”"},
        {"a=a+1", "“a”"},
        {"f(u)=f(u)+x\nglobal 1 x-1 {x=f(1)}", "limit"},
        {"@ dt=-.01", "not positive"},
        {"y[1..999999]'=sum(0,999999)of(i')", "limit"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("x'=1\n", cases[i][0], NULL);

        assert_refused(text, "m:2:", cases[i][1]);
    }
    assert_refused("", "m:1:", "no differential equation");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/xppaut/formulas", test_formulas);
    g_test_add_func("/xppaut/statements", test_statements);
    g_test_add_func("/xppaut/arrays", test_arrays);
    g_test_add_func("/xppaut/events", test_events);
    g_test_add_func("/xppaut/parameters-change-last", test_parameters_change_last);
    g_test_add_func("/xppaut/fixed-quantities-stay", test_fixed_quantities_stay);
    g_test_add_func("/xppaut/events-of-sign-zero", test_events_of_sign_zero);
    g_test_add_func("/xppaut/derived-quantities-are-held", test_derived_quantities_are_held);
    g_test_add_func("/xppaut/euler-events", test_euler_events);
    g_test_add_func("/xppaut/shifts-and-names", test_shifts_and_names);
    g_test_add_func("/xppaut/tables-and-networks", test_tables_and_networks);
    g_test_add_func("/xppaut/table-file", test_table_file);
    g_test_add_func("/xppaut/implicit-forms", test_implicit_forms);
    g_test_add_func("/xppaut/delays", test_delays);
    g_test_add_func("/xppaut/maps", test_maps);
    g_test_add_func("/xppaut/text", test_text);
    g_test_add_func("/xppaut/notes", test_notes);
    g_test_add_func("/xppaut/refusals", test_refusals);
    return g_test_run();
}
