namespace Succinct;

/// <summary>The stages of a run, in order.</summary>
internal enum Phase
{
    Reading,
    BuildingBwt,
    BuildingLcp,
    Mining,
    Writing,
}

/// <summary>How much of a phase is done, from 0 to 1.</summary>
internal readonly record struct PhaseProgress(Phase Phase, double Fraction);
