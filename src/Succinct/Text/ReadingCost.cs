namespace Succinct.Text;

/// <summary>What reading needs beside the sequences.</summary>
/// <param name="Files">The files, each of which has its name and its counts in memory.</param>
/// <param name="BookkeepingBytes">The runs of records, a table of groups, and the names that are matched with it.</param>
/// <param name="DecoderBytes">The largest window of a decompressor.</param>
internal readonly record struct ReadingCost(int Files, long BookkeepingBytes, long DecoderBytes);
