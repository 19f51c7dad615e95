using CsCheck;

namespace Succinct.Tests.Support;

/// <summary>Property tests that draw the same cases on every run.</summary>
internal static class Seeded
{
    /// <summary>Checks a property on generated values. A failure names the case's seed, and CsCheck shrinks it.</summary>
    public static void Check<T>(this Gen<T> gen, int cases, Action<T> property)
    {
        for (uint stream = 1; stream <= cases; stream++)
        {
            var random = new PCG(stream, 0x9E3779B97F4A7C15 * stream);
            string seed = random.ToString();
            T value = gen.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception)
            {
                gen.Sample(property, seed: seed, iter: 50, threads: 1);
                throw;
            }
        }
    }

    /// <summary>Checks a property that draws its own case.</summary>
    public static void Check(int cases, Action<Random> property) => Gen.Int.Check(cases, seed => property(new Random(seed)));

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
