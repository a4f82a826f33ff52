<?xml version="1.0"?>
<q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2">
 <eventParameters>
  <event publicID="smi:local/event/202001011159A">
   <preferredOriginID>smi:local/centroid</preferredOriginID>
   <origin publicID="smi:local/hypocentre">
    <time><value>2020-01-01T11:59:55.5Z</value></time>
    <latitude><value>-6.1</value></latitude><longitude><value>105.3</value></longitude>
   </origin>
   <origin publicID="smi:local/centroid">
    <time><value>2020-01-01T12:00:00Z</value></time>
    <latitude><value>-6.25</value></latitude><longitude><value>105.5</value></longitude>
    <depth><value>22000</value></depth>
   </origin>
   <magnitude publicID="smi:local/mw"><mag><value>6.6</value></mag></magnitude>
  </event>
 </eventParameters>
</q:quakeml>
