namespace CpAgents.Engine.Reporting;

/// <summary>How the command line and saved traces spell the settings of a tick, in the order of their enums.</summary>
static class SettingNames
{
    public static readonly string[] Strategies = ["all", "interleaved", "maximal", "largest"], Orders = ["any", "declared"];
}
