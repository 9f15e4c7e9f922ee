; Inno Setup 6.3 or later. After packaging\build.py --out DIR:
;   iscc /DVersion=VERSION /DOut=DIR packaging\windows\itlp.iss
; DIR is a full path, and the installer is written there.

#ifndef Version
  #error Give the version that `itlp --version` prints, as /DVersion=VERSION
#endif
#ifndef Out
  #define Out SourcePath + "\..\..\dist"
#endif
#define Program "{app}\itlp-desktop.exe"

[Setup]
AppId=itlp-desktop
AppName=ITLP Desktop
AppVersion={#Version}
DefaultDirName={autopf}\ITLP Desktop
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0.17763
ChangesAssociations=yes
LicenseFile={#Out}\itlp\LICENSE.txt
UninstallDisplayIcon={#Program}
OutputDir={#Out}
OutputBaseFilename=itlp-{#Version}-windows-setup
SolidCompression=yes
WizardStyle=modern

[Tasks]
Name: desktopicon; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An earlier version's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Out}\itlp\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\ITLP Desktop"; Filename: "{#Program}"
Name: "{autodesktop}\ITLP Desktop"; Filename: "{#Program}"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.itlp"; ValueType: string; ValueData: "ITLPDesktop.Project"; Flags: uninsdeletevalue uninsdeletekeyifempty
Root: HKA; Subkey: "Software\Classes\ITLPDesktop.Project"; ValueType: string; ValueData: "ITLP project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\ITLPDesktop.Project\DefaultIcon"; ValueType: string; ValueData: "{#Program},0"
Root: HKA; Subkey: "Software\Classes\ITLPDesktop.Project\shell\open\command"; ValueType: string; ValueData: """{#Program}"" open ""%1"""

[Run]
Filename: "{#Program}"; Description: "{cm:LaunchProgram,ITLP Desktop}"; Flags: nowait postinstall skipifsilent
