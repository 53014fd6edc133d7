<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="6" failures="5" errors="0">
  <testsuite name="brickshot diff" tests="6" failures="5" errors="0" skipped="0">
    <properties>
      <property name="version" value="1"/>
      <property name="expected" value="old"/>
      <property name="actual" value="new"/>
    </properties>
    <testcase classname="brickshot.diff" name="gone.png">
      <failure type="missing" message="there is no actual image">there is no actual image</failure>
    </testcase>
    <testcase classname="brickshot.diff" name="wider.png">
      <failure type="resized" message="was 20x20, is 24x20">was 20x20, is 24x20</failure>
      <system-out>[[ATTACHMENT|changes/wider.png]]&#10;</system-out>
    </testcase>
    <testcase classname="brickshot.diff" name="deep/much.PNG">
      <failure type="changed" message="30 pixels differ (30% of the object), by up to 110, within 10x3 at 5,5">30 pixels differ (30% of the object), by up to 110, within 10x3 at 5,5</failure>
      <system-out>[[ATTACHMENT|changes/deep/much.PNG]]&#10;</system-out>
    </testcase>
    <testcase classname="brickshot.diff" name="little.png">
      <failure type="changed" message="1 pixel differs (1% of the object), by up to 110, within 1x1 at 5,5">1 pixel differs (1% of the object), by up to 110, within 1x1 at 5,5</failure>
      <system-out>[[ATTACHMENT|changes/little.png]]&#10;</system-out>
    </testcase>
    <testcase classname="brickshot.diff" name="extra.png">
      <failure type="added" message="there is no expected image">there is no expected image</failure>
    </testcase>
    <testcase classname="brickshot.diff" name="same.png"/>
  </testsuite>
</testsuites>
