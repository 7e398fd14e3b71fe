pragma solidity ^0.8.28;

interface CoreWriter {
    function sendRawAction(bytes calldata data) external;
}

/// Buys the ETH perp on HyperCore, at no more than 1% above the oracle.
contract Buyer {
    CoreWriter constant CORE_WRITER = CoreWriter(0x3333333333333333333333333333333333333333);
    address constant POSITION = address(0x800);
    address constant ORACLE_PX = address(0x807);
    /// Version 1 of the encoding, and action 1.
    bytes4 constant LIMIT_ORDER = 0x01000001;
    uint8 constant IOC = 3;
    uint32 constant ETH = 1;

    address immutable owner = msg.sender;

    /// `size` has eight decimals.
    function buy(uint64 size) external {
        require(msg.sender == owner, "not the owner");
        // The oracle has two decimals for ETH. A whole price is always valid, and an order's has eight.
        uint64 dollars = abi.decode(read(ORACLE_PX, abi.encode(ETH)), (uint64)) * 101 / 10_000;
        bytes memory order = abi.encode(ETH, true, dollars * 1e8, size, false, IOC, uint128(0));
        CORE_WRITER.sendRawAction(bytes.concat(LIMIT_ORDER, order));
    }

    /// With ETH's four size decimals.
    function position() external view returns (int64) {
        return abi.decode(read(POSITION, abi.encode(address(this), uint16(ETH))), (int64));
    }

    function read(address precompile, bytes memory input) private view returns (bytes memory) {
        (bool isRead, bytes memory output) = precompile.staticcall(input);
        require(isRead, "the precompile failed");
        return output;
    }
}
