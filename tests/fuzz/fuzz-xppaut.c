/* An .ode text is refused with a place, or gives a text that parses. */
#include "target.h"

#include "io/import/xppaut/xppaut.h"
#include "lang/document.h"

GStrv
sx_fuzz_seeds(void)
{
    static const char *const seeds[] = {
        "# prey\ndx/dt=x*(1-x)-a*f(x,h)*y\ny'=y*(f(x,h)-d)\nf(u,k)=u/(k+u)\npar a=1, h=.5 d=2e-1\n"
        "init x=1\ny(0)=.5\naux s=x+y\n@ total=50,xp=x,yp=y,xlo=0,xhi=2,meth=euler,dt=.01\ndone\n",
        "number c=2\n!k=c*p\np p=1\nq=if(v>0)then(k)else(-v^2^2)\nv'=q+heav(t-1)+\\\nmod(v,3)\n"
        "global 1 v-1 {v=0}\nset slow {p=.1,v=2}\nb v-v'\n",
        "u[1..4]'=u[j-1]-2*u[j]+u[j+1]\nu0=0\nu5=1\n%[1..2]\nw[j]'=-[j]*w[j]\ninit w[j]=1\n%\n",
        "wiener n\nx'=-x+z+s*n\npar s=.1\nmarkov z 2\n{0} {1}\n{s*x^2} {0}\n@ t0=1,seed=3\n",
        "par g.a=1\nx'=h\ny'=shift(g.a,1)\n!h=f(x)\nq=2*y\nf(u)=u*y+q\nglobal 0 t {x=f(2);g.a=3}\n"
        "global 1 x-1 {g.a=q;y=0}\nglobal -1 q {x=g.a+q}\nglobal 0 y {x=h}\nset s {x=2,dt=-1}\n",
        "table w % 3 -1 1 a*t\ntable c % 4 0 3 ran(2)\npar a=1\nspecial z=conv(even,2,1,w,u0)\n"
        "special "
        "s=fsparse(2,1,w,c,u0,u0,f)\nf(p,q)=p*q\nu[0..1]'=z([j])+s([j])-delay(u0,a)\nu0(0)=1-t\n",
        "u(t)=besselj(1,t)+int{(t-t')*exp(t'-t)*u}\nx'=y+int{exp(-t)#x}\n0=y^3-x\nsolv y=1\n",
        "wiener w\nr=ran(1)\nx(t+1)=r*delay(x,2)+normal(0,w)\nx(0)=t\n@ t0=2\n",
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
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
    g_autofree char *imported = sx_xppaut_import(text, NULL, notes, &error);
    for (guint i = 0; i < notes->len; i++)
        sx_fuzz_check_error(notes->pdata[i], text);
    if (!imported) {
        sx_fuzz_check_error(error, text);
        return FALSE;
    }

    g_autoptr(SxDocument) document = sx_document_parse(imported, &error);
    g_assert_no_error(error);
    return TRUE;
}
