[Profile]
Format=1

[LSS]
GlobalOnly=true
SwitchDelay=100
Note=Switch it off and on.
