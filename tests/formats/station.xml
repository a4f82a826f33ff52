<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for the tests: one sensor, reinstalled turned and reversed at the start of 2020. -->
<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.1">
 <Network code="XX">
  <Station code="SYN" startDate="2010-01-01T00:00:00Z">
   <Latitude>45</Latitude><Longitude>10</Longitude>
   <Channel code="BH1" locationCode="" startDate="2010-01-01T00:00:00" endDate="2020-01-01T00:00:00">
    <Latitude>45</Latitude><Longitude>10</Longitude><Azimuth>0</Azimuth><Dip>0</Dip>
   </Channel>
   <Channel code="BH1" locationCode="" startDate="2020-01-01T01:00:00+01:00">
    <Latitude>45</Latitude><Longitude>10</Longitude><Azimuth>33</Azimuth><Dip>0</Dip>
    <Response>
     <InstrumentSensitivity><Value>1e6</Value><Frequency>1</Frequency><InputUnits><Name>M/S</Name></InputUnits></InstrumentSensitivity>
     <Stage number="1">
      <PolesZeros>
       <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
       <NormalizationFactor>1</NormalizationFactor>
       <Zero><Real>0</Real><Imaginary>0</Imaginary></Zero>
       <Zero><Real>0</Real><Imaginary>0</Imaginary></Zero>
       <Pole><Real>-0.037</Real><Imaginary>0.037</Imaginary></Pole>
       <Pole><Real>-0.037</Real><Imaginary>-0.037</Imaginary></Pole>
      </PolesZeros>
      <StageGain><Value>1e6</Value></StageGain>
     </Stage>
    </Response>
   </Channel>
   <Channel code="BH2" locationCode="" startDate="2020-01-01T00:00:00">
    <Latitude>45</Latitude><Longitude>10</Longitude><Azimuth>303</Azimuth><Dip>0</Dip>
    <Response>
     <Stage number="1">
      <PolesZeros>
       <InputUnits><Name>nm/s</Name></InputUnits>
       <PzTransferFunctionType>LAPLACE (HERTZ)</PzTransferFunctionType>
       <NormalizationFactor>1</NormalizationFactor>
       <Zero><Real>0</Real><Imaginary>0</Imaginary></Zero>
       <Zero><Real>0</Real><Imaginary>0</Imaginary></Zero>
       <Pole><Real>-0.02</Real><Imaginary>0.02</Imaginary></Pole>
       <Pole><Real>-0.02</Real><Imaginary>-0.02</Imaginary></Pole>
      </PolesZeros>
      <StageGain><Value>0.002</Value></StageGain>
     </Stage>
    </Response>
   </Channel>
  </Station>
 </Network>
</FDSNStationXML>
