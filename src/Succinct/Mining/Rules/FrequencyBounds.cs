namespace Succinct.Mining.Rules;

/// <summary>No string passes whose frequency in a database lies outside these.</summary>
internal readonly record struct FrequencyBounds(int Least, int Most);
