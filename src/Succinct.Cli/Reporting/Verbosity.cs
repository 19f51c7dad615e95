namespace Succinct.Cli.Reporting;

/// <summary>How much a run says on standard error.</summary>
internal enum Verbosity
{
    /// <summary>Only warnings and errors.</summary>
    Quiet,

    /// <summary>Also progress, and what was read and found.</summary>
    Normal,

    /// <summary>Also each phase's time and memory, and the index's structures.</summary>
    Verbose,
}
