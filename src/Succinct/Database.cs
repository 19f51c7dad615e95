namespace Succinct;

/// <summary>A named multiset of documents.</summary>
/// <param name="Name">Its name, which heads its column of frequencies.</param>
/// <param name="Documents">How many documents it has.</param>
public sealed record Database(string Name, int Documents);
