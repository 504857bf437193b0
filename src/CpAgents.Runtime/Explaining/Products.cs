namespace CpAgents.Engine;

static class Products
{
    /// <summary>The value of a clique, for showing.</summary>
    public static object ProductOf(this ProposalBook book, int[] preferences) => book is ProposalBook<Natural> naturals
        ? preferences.Aggregate(Natural.One, (product, number) => Natural.Product(product, naturals.Values[number]))
        : string.Join(" * ", preferences.Select(book.PreferenceAt));
}
