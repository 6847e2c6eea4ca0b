<?xml version="1.0"?>
<opsa-mef xmlns:xi="http://www.w3.org/2001/XInclude">
<define-fault-tree name="Plant">
<label>Pumps &amp; valves</label>
<define-gate name="Top"><or><gate name="Pumps"/><gate name="Valves"/><event name="Inner.Leak"/></or></define-gate>
<define-gate name="Pumps"><atleast min="2"><basic-event name="P1"/><basic-event name="P2"/><basic-event name="P3"/></atleast></define-gate>
<define-gate name="Valves"><and><xor><event name="V1"/><event name="V2"/></xor><not><house-event name="Service"/></not></and></define-gate>
<define-component name="Inner">
<define-basic-event name="Leak" role="private"><lognormal-deviate><float value="0.001"/><float value="3"/><float value="0.95"/></lognormal-deviate></define-basic-event>
</define-component>
<define-CCF-group name="AllPumps" model="MGL">
<members><basic-event name="P1"/><basic-event name="P2"/><basic-event name="P3"/></members>
<distribution><float value="0.01"/></distribution>
<factors><factor level="2"><float value="0.1"/></factor><factor level="3"><float value="0.3"/></factor></factors>
</define-CCF-group>
</define-fault-tree>
<model-data>
<define-house-event name="Service"><constant value="false"/></define-house-event>
<define-parameter name="Rate"><div><int value="1"/><float value="50000"/></div></define-parameter>
<define-basic-event name="V1"><exponential><parameter name="Rate"/><system-mission-time/></exponential></define-basic-event>
<define-basic-event name="V2"><Weibull><float value="90000"/><float value="2"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
</model-data>
<xi:include href="absent.xml" xpointer="xpointer(/opsa-mef/*)"><xi:fallback/></xi:include>
</opsa-mef>
