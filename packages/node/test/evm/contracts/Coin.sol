pragma solidity ^0.8.28;

/// An ERC-20 to link. Its whole supply starts with the token's system address.
contract Coin {
    event Transfer(address indexed from, address indexed to, uint256 value);
    event WithData(address from, bytes32 to, uint32 chain, uint256 amount, uint64 nonce, bytes data);

    address public finalizer;
    mapping(address => uint256) public balanceOf;

    constructor(address holder, uint256 supply, address inFirstSlot, address inCustomSlot) {
        balanceOf[holder] = supply;
        finalizer = inFirstSlot;
        bytes32 slot = keccak256("HyperCore deployer");
        assembly {
            sstore(slot, inCustomSlot)
        }
    }

    function transfer(address to, uint256 value) external returns (bool) {
        balanceOf[msg.sender] -= value;
        balanceOf[to] += value;
        emit Transfer(msg.sender, to, value);
        return true;
    }

    function coreReceiveWithData(address from, bytes32 to, uint32 chain, uint256 amount, uint64 nonce, bytes calldata data)
        external
    {
        emit WithData(from, to, chain, amount, nonce, data);
    }
}
