<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-separatrix">
    <comment>Separatrix model</comment>
    <comment xml:lang="fr">modèle Separatrix</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.separatrix.Separatrix"/>
    <glob pattern="*.phase"/>
  </mime-type>
  <mime-type type="text/x-xppaut">
    <comment>XPPAUT model</comment>
    <comment xml:lang="fr">modèle XPPAUT</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.ode"/>
  </mime-type>
  <mime-type type="application/sbml+xml">
    <comment>SBML model</comment>
    <comment xml:lang="fr">modèle SBML</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.sbml"/>
    <magic priority="80">
      <match type="string" value="&lt;sbml" offset="0:256"/>
    </magic>
  </mime-type>
</mime-info>
