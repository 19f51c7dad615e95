namespace Succinct.Changes;

/// <summary>What one side has in place of the other's allele.</summary>
/// <param name="Items">Each difference, such as <c>gyrA:p.S91F</c>, or one word for them all.</param>
/// <param name="Alleles">How many alleles the other documents have there. The items are for the commonest.</param>
/// <param name="Documents">The other documents that have that one.</param>
/// <param name="Compared">The other documents whose allele could be told, and differs.</param>
internal sealed record Change(string[] Items, int Alleles, int Documents, int Compared)
{
    public const string Present = "present", Absent = "absent", Divergent = "divergent";

    public string Text => string.Join(',', Items);

    /// <summary>Where the other documents disagree, a sentence that says how many the items speak for; otherwise null.</summary>
    public string? Caveat => Alleles > 1 ? $"Compared with the commonest of {Alleles} alleles, in {Documents} of {Compared} samples that differ." : null;
}
