<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/separatrix/Separatrix/gallery">
    <file>beddington-deangelis.phase</file>
    <file>competition.phase</file>
    <file>fishery.phase</file>
    <file>fitzhugh-nagumo.phase</file>
    <file>functional-responses.phase</file>
    <file>holling-tanner.phase</file>
    <file>intraguild.phase</file>
    <file>leslie-gower-refuge.phase</file>
    <file>leslie-gower.phase</file>
    <file>linear.phase</file>
    <file>lotka-volterra.phase</file>
    <file>mutualism.phase</file>
    <file>pendulum.phase</file>
    <file>rosenzweig-macarthur.phase</file>
    <file>sir.phase</file>
    <file>sirs.phase</file>
    <file>van-der-pol.phase</file>
  </gresource>
</gresources>
